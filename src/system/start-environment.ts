import { bestEffort } from './best-effort'
import { fs } from './node'

/** The variables that this process was started with, whatever it has set since. Only Linux tells. */
export function namesAtStart(): Set<string> | undefined {
  let block = ''
  bestEffort(() => {
    block = fs.readFileSync('/proc/self/environ', 'utf8')
  })
  return block === '' ? undefined : new Set(block.split('\0').map((pair) => pair.split('=', 1)[0] ?? ''))
}
