import { type Output, printable } from './output'

const MAX_PADDED_WIDTH = 60

export function printTable(output: Output, head: readonly string[], rows: readonly (readonly string[])[]): void {
  const cells = [head, ...rows].map((row) => row.map(printable))
  // One long value must not push every other row's next column out of sight.
  const widths = head.map((_, column) =>
    cells.reduce(
      (widest, { [column]: cell = '' }) => (cell.length > MAX_PADDED_WIDTH ? widest : Math.max(widest, cell.length)),
      0,
    ),
  )
  const [title = '', ...lines] = cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  )
  output.line(['bold', title])
  for (const line of lines) output.line(line)
}
