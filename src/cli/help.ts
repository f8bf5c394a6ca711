import { type Command, GLOBAL_OPTIONS, type Option } from './command'

export function overview(commands: readonly Command[]): string[] {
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
    Object.entries(options).map(([name, { short, value, optional, description }]) => {
      const operand = value === undefined ? '' : optional ? `[=${value}]` : ` ${value}`
      return [`${short ? `-${short}, ` : '    '}--${name}${operand}`, description]
    }),
  )
}

function columns(rows: readonly [string, string][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)
}
