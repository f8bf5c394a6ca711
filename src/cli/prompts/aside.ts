import type { ProcessEnv } from '../../project/block'
import { colourPreference, Output, renderLine } from '../output'
import { openTerminal } from './terminal'

/** A spinner goes on drawing in the lines above the cursor. */
const ROOM_FOR_SPINNER = '\n\n\n'

/** Prints past a package manager that hides a hook's output, if somebody is there to read it. */
export async function printAtTerminal(processEnv: ProcessEnv, print: (output: Output) => void): Promise<void> {
  const terminal = await openTerminal(processEnv)
  if (!terminal) return
  let text = ''
  print(
    new Output(false, (spans) => {
      text += renderLine(spans, colourPreference(processEnv) ?? true)
    }),
  )
  await new Promise((resolve) => terminal.output.write(text + (terminal.hasSpinner ? ROOM_FOR_SPINNER : ''), resolve))
  terminal.close()
}
