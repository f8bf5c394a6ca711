import type { Caller } from '../../builder/run'
import type { ProcessEnv } from '../../project/block'
import { openAsker } from './asker'
import { hasTerminal } from './terminal'

export function personAtTerminal(processEnv: ProcessEnv): Caller['person'] {
  return { isThere: () => hasTerminal(processEnv), open: () => openAsker(processEnv) }
}
