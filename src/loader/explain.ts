import { MAX_DEPTH } from '../formats/limits'
import type { Explanation, ExplanationStep } from './api'
import { copyOf } from './data'
import type { Target } from './lookup'
import type { Resolved } from './resolved'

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
