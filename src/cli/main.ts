import { version } from '../../package.json'
import { findProjectRoot } from '../project/find'
import { ParamsError, systemCode } from '../system/errors'
import { path } from '../system/node'
import { statOf } from '../system/read'
import { announceWaitsWith } from '../system/waiting'
import { checkOperands, findCommand, parseArguments } from './arguments'
import { Cancelled, EXIT, UsageError } from './command'
import { COMMANDS } from './commands'
import { BUILD_COMMAND } from './commands/build-usage'
import { commandHelp, listOfCommands } from './help'
import { Output } from './output'

/** The one place where errors become messages and exit codes. */
export async function main(argv: readonly string[]): Promise<number> {
  const { command, words, rest } = findCommand(argv[0] === 'build' ? [BUILD_COMMAND] : COMMANDS, argv)
  let output = new Output(false)
  let wantsJson = false
  try {
    if (!command) return await withoutCommand(words, argv, output)
    const { operands, values } = parseArguments(command, rest)
    const value = (name: string): string | undefined => values.get(name) as string | undefined
    output = new Output(values.has('quiet'))
    announceWaitsWith((message) => output.note(message))
    wantsJson = values.has('json')
    if (values.has('version')) return printLines(output, [version])
    if (values.has('help')) return printLines(output, commandHelp(command))
    checkOperands(command, operands)
    const cwd = path.resolve(value('cwd') ?? '.')
    if (values.has('cwd') && !statOf(cwd, '.')?.isDirectory())
      throw new UsageError(`--cwd: there is no folder ${value('cwd')}.`)
    const { run } = await command.load()
    const root = findProjectRoot(cwd)
    if (root !== cwd && values.has('cwd')) output.note(`Using the project in ${root}.`)
    const flag = (name: string): boolean => values.has(name)
    return (await run({ cwd, root, env: value('env'), operands, flag, value, output })) ?? EXIT.done
  } catch (error) {
    if (error instanceof Cancelled) {
      if (error.message) output.note(error.message)
      return EXIT.cancelled
    }
    if (error instanceof UsageError) {
      output.error(error.message)
      output.note(`See "params ${command ? `${command.name} ` : ''}--help".`)
      return EXIT.usage
    }
    const { code, message, file, line, column } = error instanceof ParamsError ? error : unexpected(error)
    output.error(message)
    if (wantsJson) output.json({ error: { code, message, file, line, column } })
    return EXIT.failed
  }
}

async function withoutCommand(
  [first, second]: readonly string[],
  argv: readonly string[],
  output: Output,
): Promise<number> {
  if (first === 'help' && second !== undefined) return main([...argv.filter((word) => word !== 'help'), '--help'])
  const lines = listOfCommands(first === 'help' ? undefined : first, second)
  const { values } = parseArguments(undefined, argv)
  if (values.has('version')) return printLines(output, [version])
  if (values.has('help') || first === 'help') return printLines(output, lines)
  for (const line of lines) output.note(line)
  return EXIT.usage
}

function printLines(output: Output, lines: readonly string[]): number {
  for (const line of lines) output.line(line)
  return EXIT.done
}

/** The message of a foreign error may quote a value, so only its kind and place are shown. */
function unexpected(error: unknown): ParamsError {
  const kind = systemCode(error) ?? (error instanceof Error ? error.name : 'failure')
  const frame = error instanceof Error ? /^ +at (.+)$/m.exec(error.stack ?? '')?.[1] : undefined
  return new ParamsError('UNEXPECTED', `Unexpected ${kind}${frame ? ` in ${frame}` : ''}. Please report it as a bug.`)
}
