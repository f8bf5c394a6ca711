import { afterEdits } from '../formats/editing/edit-tree'
import { mergeDocuments } from '../formats/merge'
import { scalarOf, valueInTheWay } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import { Schema } from '../schema/schema'
import { envOverrides } from '../sync/env-map'
import { attempt, type CauseAndFix, ParamsError } from '../system/errors'
import type { Variables } from '../variables/variables'
import type { LocalFile } from './layers'
import type { MergedTree } from './merged-tree'

/** Applies a file's `env-map` and `env-prefix` to the parameters. */
export function applyEnvMap(
  { settings, local, dists, hasDist }: LocalFile,
  parameters: MergedTree,
  variables: Variables,
): void {
  if (!local && dists.length === 0) return
  const failures = new Map<string, ParamsError>()
  const { overrides, problems } = envOverrides({
    settings,
    schema: new Schema(dists).withTypesIn(local && !hasDist ? [local] : []),
    dist: mergeDocuments([...(local ? [local] : []), ...dists]),
    local: local?.root,
    isSecret: (variable, path) =>
      variables.isInVault(variable) || parameters.isMarkedSecret(path.slice(settings.base.length)),
    variable: (name) => {
      if (name === 'APP_ENV' && !isAppEnvChosen(variables, settings)) return undefined
      // A secret that cannot be opened only fails the parameter that needs it.
      const value = attempt(() => variables.valueOf(name))
      if (!(value instanceof ParamsError)) return value
      failures.set(name, value)
      return name
    },
  })
  const edits = [...overrides, ...problems].flatMap((binding) => {
    const path = binding.path.slice(settings.base.length)
    const { variable } = binding
    if (path.length === 0 || valueInTheWay(parameters.root, path)) return []
    const explain = (problem: string): CauseAndFix => [
      `"${path.join('.')}" ${problem}.`,
      `Correct the variable ${variable}, which sets it.`,
    ]
    const error =
      failures.get(variable) ??
      ('problem' in binding
        ? new ParamsError('INVALID_VALUE', explain(binding.problem), parameters.placesOf(path)[0])
        : undefined)
    parameters.addOverride({ path, variable, isLiteral: !settings.references, ...(error && { error }) })
    return { kind: 'set', path, value: 'value' in binding ? binding.value : scalarOf(null) } as const
  })
  parameters.root = afterEdits(parameters.root, edits)
}

/** APP_ENV always has a value here, which must not replace a parameter unless somebody set it or mapped it. */
function isAppEnvChosen({ cascade: { environment } }: Variables, { envMap }: FileSettings): boolean {
  if (environment.namedBy === 'default') return false
  return !environment.namedBy.endsWith('NODE_ENV') || envMap.some(([, variable]) => variable === 'APP_ENV')
}
