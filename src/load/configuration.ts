import { afterEdits } from '../formats/edits'
import { mergeDocuments } from '../formats/layers'
import { type Document, mappingOf, scalarOf, valueInTheWay } from '../formats/tree'
import { envOverrides } from '../project/env-overrides'
import type { Project } from '../project/project'
import { Schema } from '../project/schema'
import { ParamsError } from '../system/errors'
import { type Layers, type LocalFile, parametersOf, readLayers } from './layers'
import { Space } from './space'
import type { Variables } from './variables'

/** Everything that the files and the environment say, merged but not yet resolved. */
export class Configuration {
  readonly layers: Layers
  readonly parameters: Space
  private mergedSections: Space | undefined

  constructor(
    readonly project: Project,
    readonly variables: Variables,
    fromDist = false,
  ) {
    this.layers = readLayers(project, variables, fromDist)
    const dists = this.layers.files.flatMap(({ dists, settings }) => dists.map((dist) => parametersOf(dist, settings)))
    this.parameters = new Space(this.layers.parameters, new Schema(dists))
    if (!fromDist) for (const file of this.layers.files) this.applyVariables(file)
  }

  get sections(): Space {
    this.mergedSections ??= new Space(this.layers.sections.map(withoutBareRepeats()), new Schema([]))
    return this.mergedSections
  }

  private applyVariables({ settings, local, dists }: LocalFile): void {
    if ((settings.envMap.length === 0 && settings.envPrefix === undefined) || (!local && dists.length === 0)) return
    const { parameters, variables } = this
    const failures = new Map<string, ParamsError>()
    const { overrides, problems } = envOverrides({
      settings,
      schema: new Schema(dists),
      dist: mergeDocuments([...(local ? [local] : []), ...dists]),
      local: local?.root,
      isSecret: (variable, path) =>
        variables.isInVault(variable) || parameters.isMarkedSecret(path.slice(settings.base.length)),
      variable: (name) => {
        try {
          return variables.valueOf(name)
        } catch (error) {
          if (!(error instanceof ParamsError)) throw error
          // A secret that cannot be opened only fails the parameter that needs it.
          failures.set(name, error)
          return name
        }
      },
    })
    const edits = [...overrides, ...problems].flatMap((binding) => {
      const path = binding.path.slice(settings.base.length)
      const { variable } = binding
      if (path.length === 0 || valueInTheWay(parameters.root, path)) return []
      const explain = (problem: string): string =>
        `"${path.join('.')}" ${problem}. Correct the variable ${variable}, which sets it.`
      const error =
        failures.get(variable) ??
        ('problem' in binding
          ? new ParamsError('INVALID_VALUE', explain(binding.problem), parameters.placesOf(path)[0])
          : undefined)
      parameters.overrides.push({ path, variable, ...(error && { error }) })
      return { kind: 'set', path, value: 'value' in binding ? binding.value : scalarOf(null) } as const
    })
    parameters.root = afterEdits(parameters.root, edits)
  }
}

/** `framework: ~` in a later file adds nothing; it does not wipe the section. */
function withoutBareRepeats(): (layer: Document) => Document {
  const seen = new Set<string>()
  return (layer) => {
    const entries = [...layer.root.entries.values()].filter(
      ({ key, value }) => !seen.has(key) || value.kind !== 'scalar' || value.value !== null,
    )
    for (const { key } of entries) seen.add(key)
    return { ...layer, root: mappingOf(entries) }
  }
}
