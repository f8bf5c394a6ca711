import { didYouMean } from '../findings/suggest'
import { type Command, GLOBAL_OPTIONS, UsageError } from './command'
import { tokenize } from './tokens'

export interface Arguments {
  operands: string[]
  values: Map<string, string | true>
}

/** The command that the first words name (`secrets:set` is `secrets set`), and the arguments without those words. */
export function findCommand(
  commands: readonly Command[],
  argv: readonly string[],
): { command: Command | undefined; words: string[]; rest: string[] } {
  const found = tokenize(argv, GLOBAL_OPTIONS)
    .filter((token) => token.kind === 'positional')
    .slice(0, 2)
  for (const count of [1, 2]) {
    const used = found.slice(0, count)
    const name = used.map((token) => token.value.replace(':', ' ')).join(' ')
    const command = commands.find((candidate) => candidate.name === name)
    if (command)
      return { command, words: [], rest: argv.filter((_, index) => !used.some((token) => token.index === index)) }
  }
  return { command: undefined, words: found.flatMap((token) => token.value.split(':')), rest: [...argv] }
}

export function parseArguments(command: Command | undefined, argv: readonly string[]): Arguments {
  const options = { ...GLOBAL_OPTIONS, ...command?.options }
  const parsed: Arguments = { operands: [], values: new Map() }
  for (const token of tokenize(argv, options)) {
    if (token.kind === 'positional') parsed.operands.push(token.value)
    if (token.kind !== 'option') continue
    const { name, rawName, value, inlineValue } = token
    const option = Object.hasOwn(options, name) ? options[name] : undefined
    // What was meant as a value may be a secret.
    if (!option && command?.operands?.includes('VALUE'))
      throw new UsageError('Unknown option. Put -- before a VALUE that starts with a dash.')
    if (!option && command?.operands?.startsWith('--'))
      throw new UsageError(`Unknown option ${rawName}. Put -- before the command that you run.`)
    if (!option)
      throw new UsageError(
        `Unknown option ${rawName}.${didYouMean(
          rawName,
          Object.keys(options).map((known) => `--${known}`),
        )}`,
      )
    if (!option.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`)
    const mayLackValue = option.optional || (option.mayEndBare && value === undefined)
    if (option.value && !mayLackValue && (!value || (!inlineValue && value.startsWith('--')))) {
      throw new UsageError(`${rawName} needs a ${option.value}.`)
    }
    parsed.values.set(name, option.value ? (value ?? '') : true)
  }
  return parsed
}

/** Operands are never quoted back: one too many may be a secret. */
export function checkOperands({ name, operands = '' }: Command, given: readonly string[]): void {
  const words = operands.split(' ').filter((word) => word !== '' && word !== '--')
  const missing = words.filter((word) => !word.startsWith('['))[given.length]
  if (missing) throw new UsageError(`"params ${name}" needs ${missing.replace('...', '')}.`)
  if (given.length > words.length && !operands.includes('...')) {
    throw new UsageError(`Too many arguments: "params ${name}" takes ${operands || 'none'}.`)
  }
}
