import { toJson } from '../../loader/export'
import { loadUnchecked } from '../../loader/load'
import type { Invocation } from '../command'
import { warnOfSources } from '../start-warnings'

export function run(invocation: Invocation): void {
  const { cwd, env, flag, output } = invocation
  const [name = ''] = invocation.operands
  warnOfSources(invocation, 'warn')
  const parameters = loadUnchecked({ cwd, env })
  const value = flag('section') ? parameters.section(name) : parameters.get(name)
  if (value instanceof Uint8Array && !flag('json')) output.raw(value)
  else output.raw(`${typeof value === 'string' && !flag('json') ? value : toJson(value, 2)}\n`)
}
