import { didYouMean } from '../findings/suggest'
import { type Command, GLOBAL_OPTIONS, type Option, UsageError } from './command'

interface Arguments {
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
    if (!option) throw new UsageError(unknownOption(rawName, command, Object.keys(options)))
    if (!option.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`)
    const mayLackValue = option.optional || (option.mayEndBare && value === undefined)
    if (option.value && !mayLackValue && (!value || (!inlineValue && value.startsWith('--')))) {
      throw new UsageError(`${rawName} needs a ${option.value}.`)
    }
    parsed.values.set(name, option.value ? (value ?? '') : true)
  }
  return parsed
}

function unknownOption(typed: string, command: Command | undefined, known: readonly string[]): string {
  // What was meant as a value may be a secret.
  if (command?.operands?.includes('VALUE')) return 'Unknown option. Put -- before a VALUE that starts with a dash.'
  if (command?.operands?.startsWith('--')) return `Unknown option ${typed}. Put -- before the command that you run.`
  const spellings = known.map((name) => `--${name}`)
  return `Unknown option ${typed}.${didYouMean(typed, spellings)}`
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

type Token =
  | { kind: 'positional'; index: number; value: string }
  | { kind: 'option'; name: string; rawName: string; value?: string | undefined; inlineValue?: boolean }

/**
 * Splits a command line as Node's `util.parseArgs` does, which would add a hundredth to every install's time. A property
 * test holds the two to one result. An option with a short name takes no value in that form.
 */
export function tokenize(args: readonly string[], options: Record<string, Option>): Token[] {
  const tokens: Token[] = []
  const longNameOf = (letter: string): string =>
    Object.keys(options).find((name) => options[name]?.short === letter) ?? letter
  let hasOptionsEnded = false
  for (let index = 0; index < args.length; index++) {
    const word = args[index] ?? ''
    const [, name, inline] = /^--(.[^=]*)(?:=(.*))?$/s.exec(word) ?? []
    if (hasOptionsEnded || !/^-./s.test(word)) tokens.push({ kind: 'positional', index, value: word })
    else if (word === '--') hasOptionsEnded = true
    else if (name === undefined)
      for (const letter of word.slice(1))
        tokens.push({ kind: 'option', name: longNameOf(letter), rawName: `-${letter}` })
    else {
      const takesNextWord = inline === undefined && options[name]?.value !== undefined && !options[name].optional
      const value = takesNextWord ? args[++index] : inline
      tokens.push({ kind: 'option', name, rawName: `--${name}`, value, inlineValue: inline !== undefined })
    }
  }
  return tokens
}
