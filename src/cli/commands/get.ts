import { toJson } from '../../loader/export'
import { load } from '../../loader/load'
import { EXIT, type Invocation } from '../command'

export function run({ cwd, env, operands: [name = ''], flag, output }: Invocation): number {
  const value = load({ cwd, env }).get(name)
  if (value instanceof Uint8Array && !flag('json')) output.raw(value)
  else output.raw(`${typeof value === 'string' && !flag('json') ? value : toJson(value, 2)}\n`)
  return EXIT.done
}
