import type { FileCache } from '../checkout/file-cache'
import { type Document, mappingOf, type Node } from '../formats/tree'
import { readsVariables } from '../project/file-settings'
import type { Project } from '../project/project'
import { Schema } from '../schema/schema'
import type { Variables } from '../variables/variables'
import type { App } from './app'
import { applyEnvMap } from './apply-env-map'
import { type Layers, parametersOf, readLayers } from './layers'
import { MergedTree } from './merged-tree'

/** Everything that the files and the environment say, merged but not yet resolved. */
export class MergedProject {
  readonly project: Project
  readonly variables: Variables
  readonly files: FileCache
  readonly layers: Layers
  readonly parameters: MergedTree
  private literalParts: Set<Node | string> | undefined
  private mergedSections: MergedTree | undefined

  /** With `fromDist`, the dist files stand in for the local ones. */
  constructor(app: App, { fromDist = false } = {}) {
    this.project = app.project
    this.variables = app.variables
    this.files = app.files
    this.layers = readLayers(app, fromDist)
    const dists = this.layers.files.flatMap(({ dists, settings }) => dists.map((dist) => parametersOf(dist, settings)))
    const standIns = this.layers.files.flatMap(({ local, hasDist, settings }) =>
      local && !hasDist ? parametersOf(local, settings) : [],
    )
    this.parameters = new MergedTree(
      this.layers.parameters,
      new Schema(dists).withTypesIn(standIns),
      this.layers.dotenvValues,
    )
    for (const file of fromDist ? [] : this.layers.files)
      if (readsVariables(file.settings)) applyEnvMap(file, this.parameters, app.variables)
  }

  /** Whether a value, or a key's text, is from a file that has `references` off. */
  isLiteral(part: Node | string): boolean {
    const partsOf = (node: Node): (Node | string)[] => {
      if (node.kind === 'scalar') return [node]
      if (node.kind === 'list') return node.items.flatMap(partsOf)
      return [...node.entries].flatMap(([key, { value }]) => [key, ...partsOf(value)])
    }
    this.literalParts ??= new Set(this.layers.literal.flatMap(({ root }) => partsOf(root)))
    return this.literalParts.has(part)
  }

  get sections(): MergedTree {
    this.mergedSections ??= new MergedTree(this.layers.sections.map(withoutBareRepeats()), new Schema([]))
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
