import { type Command, GLOBAL_OPTIONS, type Option } from './command'

const FAMILIES: [string, string][] = [
  ['secrets ...', 'Keep secrets in git, encrypted'],
  ['add, remove', 'Install or uninstall packages, with their recipes'],
  ['recipes ...', 'List, apply, update and undo recipes'],
]

/** Fits a screen of 80 by 24. */
export function overview(commands: readonly Command[]): string[] {
  const rowsOf = (wanted: Command['group']): [string, string][] =>
    commands.filter(({ group }) => group === wanted).map(({ name, summary }) => [name, summary])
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
export function familyHelp(commands: readonly Command[]): string[] {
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
