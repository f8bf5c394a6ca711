// The configurators that add parameters, and the settings that go with them.
import { isJsonObject, parseJsonObject } from '../../formats/json/data'
import { formatOf, parseDocument } from '../../formats/registry'
import { isInNodeModules } from '../../project/installed'
import { BLOCK, blockIn } from '../../project/manifest'
import { findName } from '../../project/names'
import { ParamsError } from '../../system/errors'
import { FILE_KEY, putKey } from '../changes/key'
import { splitLines } from '../lines'
import type { RecipePlanner } from '../plan'
import { ownLayers, parameterFile, parameterName, parameterPath } from '../project'
import { isCommentKey } from './variables'

const MANIFEST = { file: 'package.json', format: 'json' } as const

/** Parameters go into the dist file, from where a build asks for them. A `#1` key is the next one's help text. */
export function container(planner: RecipePlanner): void {
  const parameters = Object.entries(planner.recipe.manifest.container ?? {})
  if (parameters.length === 0) return
  const settings = parameterFile(planner.project)
  const layers = (settings ? ownLayers(settings) : []).map((names) =>
    planner.locate(names.find((name) => planner.files.isFile(name)) ?? names[0] ?? ''),
  )
  const [file] = layers
  if (file === undefined && settings?.distFiles.flat().some(isInNodeModules)) {
    const explanation = `the dist file is a package's, which the recipe for ${planner.recipe.name} cannot add to. Make "dist-file" a list that ends in a file of your own, then run "params recipes install".`
    throw new ParamsError('CONFIG', explanation, { file: 'package.json' })
  }
  if (!settings || file === undefined) {
    planner.warn('skipped its parameters: the project configures no dist file for all environments.')
    return
  }
  const { format } = settings
  const roots = layers.map((layer) => parseDocument(format, planner.plan.linesOf(layer).text, layer).root)

  let words: string[] = []
  for (const [given, data] of parameters) {
    const value = expanded(planner, data)
    if (isCommentKey(given)) {
      words.push(...splitLines(String(value ?? '')))
      continue
    }
    const path = parameterPath(settings, given)
    const found = roots.map((root) => findName(settings, root, path.at(-1) ?? ''))
    const at = Math.max(0, found.findIndex(Boolean))
    putKey(planner, {
      file: layers[at] ?? file,
      format,
      key: [...(found[at] ?? path)],
      value: formatOf(settings).hasOnlyText ? asText(value) : value,
      comment: words.length > 0 ? words : undefined,
    })
    words = []
  }
}

/** A recipe's `rename-map` and `env-map` join those of the project's block. */
export function renameMapAndEnvMap(planner: RecipePlanner): void {
  const { plan, recipe } = planner
  const { project } = plan
  const settings = parameterFile(project)
  if (!settings) return
  const own = (name: string): string => parameterName(settings, name)
  const pairs = [
    ...Object.entries(recipe.manifest['rename-map'] ?? {}).map(
      ([name, old]) => ['rename-map', own(name), own(old)] as const,
    ),
    ...Object.entries(recipe.manifest['env-map'] ?? {}).map(
      ([name, variable]) => ['env-map', own(name), variable] as const,
    ),
    // In a .env file, a variable of the same name counts already.
  ].filter(([, name, other]) => formatOf(settings).variableOf([name]) !== other)
  if (pairs.length === 0) return

  const text = plan.files.text(MANIFEST.file)
  const hasBlock = text !== undefined && blockIn(parseJsonObject(text, MANIFEST.file)) !== undefined
  if (text === undefined || (project.configured && !hasBlock)) {
    const lines = pairs.map(([map, name, other]) => `"${map}": { "${name}": "${other}" }`)
    if (project.configured) planner.warn(`add this to the "${BLOCK}" block in composer.json:`, lines)
    return
  }
  const fileKey = { ...MANIFEST, key: FILE_KEY, value: settings.file }
  const isOurs = planner.earlier({ kind: 'key', ...fileKey }) ?? plan.holdersOf({ kind: 'key', ...fileKey })[0]
  if (!hasBlock || isOurs) putKey(planner, fileKey)
  for (const [map, name, value] of pairs) putKey(planner, { ...MANIFEST, key: [BLOCK, map, name], value })
}

function expanded(planner: RecipePlanner, value: unknown): unknown {
  if (typeof value === 'string') return planner.expand(value)
  if (Array.isArray(value)) return value.map((item) => expanded(planner, item))
  if (!isJsonObject(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, expanded(planner, item)]))
}

const asText = (value: unknown): string =>
  typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value)
