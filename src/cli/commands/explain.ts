import type { ExplanationStep } from '../../loader/api'
import { displayLoaded, toJson } from '../../loader/export'
import { loadUnchecked } from '../../loader/load'
import type { Invocation } from '../command'
import { warnOfSources } from '../start-warnings'

export function run(invocation: Invocation): void {
  const { cwd, env, flag, output } = invocation
  const [name = ''] = invocation.operands
  warnOfSources(invocation, 'warn')
  const explanation = loadUnchecked({ cwd, env }).explain(name, { section: flag('section') })
  if (flag('json')) output.raw(`${toJson(explanation, 2)}\n`)
  else {
    output.line(['bold', name], ` = ${displayLoaded(explanation.value)}`)
    output.line(`  ${origin(explanation.sources)}`)
    for (const step of explanation.steps)
      output.line('  '.repeat(step.depth + 1), ['dim', step.kind], ` ${describe(step)}`)
  }
}

function describe({ kind, name, sources }: ExplanationStep): string {
  return kind === 'processor' ? name : `${name}: ${origin(sources)}`
}

function origin([winner, ...others]: readonly string[]): string {
  if (winner === undefined || winner === 'built in') return winner ?? 'not set'
  return `from ${winner}${others.length > 0 ? `, over ${others.join(', ')}` : ''}`
}
