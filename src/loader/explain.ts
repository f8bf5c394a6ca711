import type { Part } from '../formats/dotenv/value'
import { MAX_DEPTH } from '../formats/tree'
import type { Explanation, ExplanationStep } from './api'
import { copyOf } from './data'
import { shownVariable } from './listing'
import type { Target } from './lookup'
import type { Resolved } from './resolved'
import type { Resolver } from './resolver'

export function explanationOf(name: string, target: Target): Explanation {
  const resolved = target.resolve()
  const steps: ExplanationStep[] = []
  // A value that is reached twice is unfolded once.
  const seen = new Set<Resolved>()
  const unfold = (part: Resolved, depth: number): void => {
    if (seen.has(part)) return
    seen.add(part)
    for (const step of part.steps) {
      steps.push({ kind: step.kind, name: step.name, depth, sources: step.sources?.() ?? [] })
      if (step.target && depth < MAX_DEPTH) unfold(step.target, depth + 1)
    }
    for (const inner of part.parts ?? []) unfold(inner, depth)
  }
  unfold(resolved, 0)
  return { name, value: copyOf(resolved.shown()), sources: target.sources(), steps }
}

/** Undefined if nothing sets the variable, and it has no default. */
export function explanationOfVariable(resolver: Resolver, name: string): Explanation | undefined {
  const { variables } = resolver.merged
  if (!variables.isSet(name) && name !== 'APP_ENV') {
    const fallback = resolver.lookup.find(`env(${name})`)
    return (
      fallback && { ...explanationOf(name, fallback), value: shownVariable(resolver, name, fallback.resolve().value) }
    )
  }
  const steps: ExplanationStep[] = []
  const seen = new Set([name])
  const unfold = (parts: readonly Part[], depth: number): void => {
    for (const part of parts) {
      if (typeof part === 'string' || part.kind !== 'reference') continue
      // An unset `$word` may be a piece of a password.
      if (!seen.has(part.name) && (part.braced || variables.isSet(part.name))) {
        seen.add(part.name)
        steps.push({ kind: 'variable', name: part.name, depth, sources: variables.placesOf(part.name) })
        if (depth < MAX_DEPTH) unfold(partsOf(part.name), depth + 1)
      }
      unfold(part.operand ?? [], depth)
    }
  }
  const partsOf = (each: string): readonly Part[] =>
    variables.real(each) === undefined ? (variables.definitionsOf(each).at(-1)?.parts ?? []) : []
  unfold(partsOf(name), 0)
  const sources = variables.placesOf(name)
  const value = shownVariable(resolver, name, variables.valueOf(name))
  return { name, value, sources: sources.length > 0 ? sources : ['built in'], steps }
}
