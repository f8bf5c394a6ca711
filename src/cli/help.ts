import { didYouMean } from '../findings/suggest'
import { type Command, GLOBAL_OPTIONS, type Option, UsageError } from './command'
import { COMMANDS } from './commands'

const FAMILIES: [string, string][] = [
  ['secrets ...', 'Keep secrets in git, encrypted'],
  ['add, remove', 'Install or uninstall packages, with their recipes'],
  ['recipes ...', 'List, apply, update and undo recipes'],
]

/** What other tools call our commands. */
const MEANT_BY = new Map(
  Object.entries({
    show: ['list', 'ls'],
    check: ['status', 'validate'],
    build: ['sync', 'install'],
    'secrets reveal': ['secrets get', 'secrets show', 'secrets read'],
    'secrets set': ['secrets add'],
    'secrets remove': ['secrets delete', 'secrets rm', 'secrets unset'],
    'secrets generate-keys --rotate': ['secrets rotate'],
  }).flatMap(([ours, others]) => others.map((other) => [other, ours] as const)),
)

/** The overview, or the commands that begin with the word `first`. It throws if the words are no such beginning. */
export function listOfCommands(first: string | undefined, second: string | undefined): string[] {
  if (first === undefined) return overview()
  const family = COMMANDS.filter(({ name }) => name.startsWith(`${first} `))
  if (family.length > 0 && second === undefined) return familyHelp(family)
  const unknown = family.length > 0 ? `${first} ${second}` : first
  const names = COMMANDS.flatMap(({ name }) => [name, name.split(' ')[0] ?? name])
  const meant = MEANT_BY.get(unknown)
  throw new UsageError(
    `Unknown command "${unknown}".${meant ? ` Did you mean "${meant}"?` : didYouMean(unknown, names)}`,
  )
}

/** Fits a screen of 80 by 24. */
function overview(): string[] {
  const rowsOf = (wanted: Command['group']): [string, string][] =>
    COMMANDS.filter(({ group }) => group === wanted).map(({ name, summary }) => [name, summary])
  const [files, values] = [rowsOf('files'), rowsOf('values')]
  const lines = columns([...files, ...values, ...FAMILIES])
  return [
    'Usage: params COMMAND [--cwd DIR] [--env NAME] [--quiet] [OPTIONS]',
    '',
    'Keep your git-ignored files in step with the committed examples:',
    ...lines.splice(0, files.length),
    'Use the values:',
    ...lines.splice(0, values.length),
    'More:',
    ...lines,
    '',
    'Start with: params init    For more: params COMMAND --help, params --version',
  ]
}

/** The commands that begin with one word, such as `secrets`. */
function familyHelp(commands: readonly Command[]): string[] {
  return [
    'Usage: params COMMAND [OPTIONS]',
    '',
    'Commands:',
    ...columns(commands.map(({ name, summary }) => [name, summary])),
    '',
    'Options:',
    ...optionLines(GLOBAL_OPTIONS),
    '',
    'Example:',
    `  ${commands[0]?.example}`,
    '',
    'For more on a command: params COMMAND --help',
  ]
}

export function commandHelp({ name, operands, summary, options, example }: Command): string[] {
  return [
    `Usage: params ${name} [OPTIONS] ${operands ?? ''}`.trimEnd(),
    '',
    `${summary}.`,
    '',
    'Options:',
    ...optionLines({ ...options, ...GLOBAL_OPTIONS }),
    '',
    'Example:',
    `  ${example}`,
  ]
}

function optionLines(options: Record<string, Option>): string[] {
  return columns(
    Object.entries(options).map(([name, { short, value, optional, mayEndBare, description }]) => {
      const operand = value === undefined ? '' : optional ? `[=${value}]` : mayEndBare ? ` [${value}]` : ` ${value}`
      return [`${short ? `-${short}, ` : '    '}--${name}${operand}`, description]
    }),
  )
}

function columns(rows: readonly [string, string][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)
}
