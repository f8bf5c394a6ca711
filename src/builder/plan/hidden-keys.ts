import { hiddenVariables } from '../../formats/dotenv/hidden'
import type { Parameter } from '../../formats/tree'
import type { PlanInput } from './input'
import type { Step } from './step'

/** To add a default for a key whose line is there, and cannot be read, would hide its owner's value. */
export function reportHiddenKeys({ settings, local }: PlanInput, open: readonly Parameter[]): Step {
  if (!local || !settings.holdsVariables || open.length === 0) return {}
  const wanted = new Set(open.map(({ path: [name = ''] }) => name))
  return { findings: hiddenVariables(local, wanted) }
}
