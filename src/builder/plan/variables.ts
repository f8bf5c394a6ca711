// `env-map` and `env-prefix`: real variables that set keys, over any other value.

import { findingAt } from '../../findings/finding'
import type { Edit } from '../../formats/editing/edit-tree'
import { pathSet } from '../../formats/path-map'
import { nodeAt, type Path, sameValue } from '../../formats/tree'
import { type EnvOverride, type EnvProblem, envOverrides } from '../../project/env-map'
import { lazily } from '../../system/lazily'
import { keyInDist } from '../subjects'
import type { PlanInput } from './input'
import { percentSignsIn } from './percent-signs'
import { type Effects, joinSteps, type PlannedChange, replacing, resultOf, type Step, valueInTheWayOf } from './step'

export interface FromVariables {
  overrides: EnvOverride[]
  /** Variables whose text does not fit their key. */
  problems: EnvProblem[]
  /** Of both. */
  paths: Path[]
}

export function valuesFromVariables({
  settings,
  dist: { document, schema },
  local,
  variables,
}: PlanInput): FromVariables {
  const variable = (name: string): string | undefined => variables.get(name)
  const { overrides, problems } = envOverrides({ settings, schema, dist: document.root, local: local?.root, variable })
  return { overrides, problems, paths: [...overrides, ...problems].map(({ path }) => path) }
}

export function reportInvalidVariables(input: PlanInput, problems: readonly EnvProblem[]): Step {
  const findings = problems.map(({ path, variable, problem }) => {
    const subject = keyInDist(input, path)
    const fix = `Correct the variable ${variable}, which sets it.`
    return findingAt(subject, 'INVALID_VARIABLE', `"${subject.name}" ${problem}.`, fix)
  })
  return { findings }
}

/** `earlier` are the steps so far. A `cancelled` key stays missing, so nothing is set inside it. */
export function applyVariables(
  input: PlanInput,
  overrides: readonly EnvOverride[],
  earlier: Effects,
  cancelled: readonly Path[],
): Step {
  const soFar = lazily(() => resultOf(input, earlier))
  const apply = ({ path, variable, value }: EnvOverride): Step => {
    const own = nodeAt(input.local?.root, path)
    const edits: Edit[] = sameValue(value, nodeAt(soFar(), path)) ? [] : [{ kind: 'set', path, value }]
    if (sameValue(value, own)) return { edits }
    const change: PlannedChange = { action: own ? 'set' : 'add', path, source: 'environment', variable, value }
    return { edits, findings: percentSignsIn(input, path, value), ...replacing(input, change) }
  }
  const staysMissing = pathSet(cancelled)
  return joinSteps(
    overrides
      .filter(({ path }) => !staysMissing.covers(path))
      .map((override) => valueInTheWayOf(input, soFar(), override.path, override.variable) ?? apply(override)),
  )
}
