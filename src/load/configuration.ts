import { type Document, mappingOf } from '../formats/tree'
import type { Project } from '../project/project'
import { Schema } from '../project/schema'
import { readsVariables } from '../project/settings'
import { type Layers, parametersOf, readLayers } from './layers'
import { Space } from './space'
import { applyVariables } from './variable-overrides'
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
    this.parameters = new Space(this.layers.parameters, new Schema(dists), this.layers.dotenvValues)
    for (const file of fromDist ? [] : this.layers.files)
      if (readsVariables(file.settings)) applyVariables(file, this.parameters, variables)
  }

  get sections(): Space {
    this.mergedSections ??= new Space(this.layers.sections.map(withoutBareRepeats()), new Schema([]))
    return this.mergedSections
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
