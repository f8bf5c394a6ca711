import { isJsonObject } from '../../formats/json/data'
import { parseDocument } from '../../formats/registry'
import type { FileSettings } from '../../project/file-settings'
import { isInNodeModules } from '../../project/installed'
import { findName } from '../../project/names'
import { ParamsError } from '../../system/errors'
import { putKey } from '../changes/key'
import type { Job } from '../job'
import { splitLines } from '../lines'
import type { KeyChange } from '../lock/format'
import { parameterFile, parameterPath } from '../site'
import { isCommentKey } from './variables'

/** Parameters go into the dist file, from where a build asks for them. A `#1` key is the next one's help text. */
export function container(job: Job): void {
  const parameters = Object.entries(job.recipe.manifest.container ?? {})
  if (parameters.length === 0) return
  const settings = parameterFile(job.plan.site.project)
  const layers = settings ? layersOf(job, settings) : []
  const [file] = layers
  if (file === undefined && settings?.distFiles.flat().some(isInNodeModules)) {
    const explanation = `the dist file is a package's, which the recipe for ${job.recipe.name} cannot add to. Make "dist-file" a list that ends in a file of your own, then run "params recipes install".`
    throw new ParamsError('CONFIG', explanation, { file: 'package.json' })
  }
  if (!settings || file === undefined) {
    job.warn('skipped its parameters: the project configures no dist file for all environments.')
    return
  }
  const { format, holdsVariables } = settings
  const roots = layers.map((layer) => parseDocument(format, job.plan.linesOf(layer).text, layer).root)

  let words: string[] = []
  for (const [given, data] of parameters) {
    const value = expanded(job, data)
    if (isCommentKey(given)) {
      words.push(...splitLines(String(value ?? '')))
      continue
    }
    const path = parameterPath(settings, given)
    const found = roots.map((root) => findName(settings, root, path.at(-1) ?? ''))
    const at = Math.max(0, found.findIndex(Boolean))
    const change: Omit<KeyChange, 'kind'> = {
      file: layers[at] ?? file,
      format,
      key: [...(found[at] ?? path)],
      value: holdsVariables ? asText(value) : value,
      comment: words.length > 0 ? words : undefined,
    }
    putKey(job, change)
    words = []
  }
}

/** The dist files of the project's own that every environment reads, the lowest first. */
function layersOf(job: Job, { distFiles }: FileSettings): string[] {
  return distFiles
    .filter(([name = '']) => !name.includes('{env}') && !isInNodeModules(name))
    .map((names) => job.locate(names.find((name) => job.plan.files.isFile(name)) ?? names[0] ?? ''))
}

function expanded(job: Job, value: unknown): unknown {
  if (typeof value === 'string') return job.expand(value)
  if (Array.isArray(value)) return value.map((item) => expanded(job, item))
  if (!isJsonObject(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, expanded(job, item)]))
}

const asText = (value: unknown): string =>
  typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value)
