// Keeps questions readable while another program redraws its spinner relative to the cursor. They are put on the
// alternate screen, and between our writes the cursor is parked in a scrolling region at the foot, which it cannot leave.
import type tty from 'node:tty'

export const FOOT_ROWS = 2

const [SAVE_CURSOR, RESTORE_CURSOR] = ['\x1b7', '\x1b8']

export function openShelter(output: tty.WriteStream): { write: (text: string) => void; close: () => void } {
  const rows = output.rows || 24
  const region = (first: number, last: number): string => `\x1b[${first};${last}r`
  const park = `${SAVE_CURSOR}${region(rows - FOOT_ROWS + 1, rows)}\x1b[${rows}H`
  output.write(`\x1b[?1049h\x1b[?25l\x1b[2J\x1b[H${park}`)
  return {
    // In one write, so that no frame of the spinner comes between.
    write: (text) => output.write(region(1, rows - FOOT_ROWS) + RESTORE_CURSOR + text + park),
    close: () => output.write('\x1b[r\x1b[?1049l\x1b[?25h'),
  }
}
