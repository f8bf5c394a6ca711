// The project's own JS: imported files, the `require` processor and `extensions`.
import { JSON_COMMENTS } from '../formats/json/read'
import { type Document, MAX_DEPTH, nodeOf } from '../formats/tree'
import { ParamsError } from '../system/errors'
import { path, requireFrom } from '../system/node'
import { exists } from '../system/read'
import type { LoadOptions } from './api'
import { isPlainObject } from './data'

/** What the module exports. For an ES module, that is its default export if it has one. */
export function exportOf(root: string, file: string, code: string): unknown {
  let exported: unknown
  try {
    exported = requireFrom(path.resolve(root, file), path.resolve(root, file))
  } catch (error) {
    // Its message may quote the module's source.
    const kind = (error as NodeJS.ErrnoException | undefined)?.code ?? (error as Error | undefined)?.name
    throw new ParamsError(code, [`loading the module failed (${kind}).`, 'Run it with node to see why.'], { file })
  }
  const namespace = exported as { __esModule?: boolean; [Symbol.toStringTag]?: string; default?: unknown } | undefined
  const isNamespace = namespace?.__esModule || namespace?.[Symbol.toStringTag] === 'Module'
  return isNamespace ? (namespace.default ?? { ...namespace }) : exported
}

export function readExtensions(root: string, file: string): Pick<LoadOptions, 'processors' | 'constants'> {
  if (!exists(root, file))
    throw new ParamsError('CONFIG', [`"extensions" names ${file}, which does not exist.`, 'Correct the path.'], {
      file: 'package.json',
    })
  const exported = exportOf(root, file, 'CONFIG')
  const { processors, constants } = isPlainObject(exported) ? exported : {}
  const areFunctions =
    isPlainObject(processors) && Object.values(processors).every((each) => typeof each === 'function')
  if ((processors ?? constants) && (!processors || areFunctions) && (!constants || isPlainObject(constants)))
    return { processors, constants } as LoadOptions
  const explanation = 'it must export "processors", an object of functions, or "constants", an object.'
  throw new ParamsError('CONFIG', explanation, { file })
}

export function readModule(root: string, file: string): Document {
  const data = exportOf(root, file, 'BAD_IMPORT')
  const node = isPlainObject(data) && isData(data, 0) ? nodeOf(data) : undefined
  if (node?.kind === 'map') return { format: 'json', commentStyle: JSON_COMMENTS, file, text: '', root: node }
  throw new ParamsError('BAD_IMPORT', 'the module must export an object of plain data, as JSON could hold it.', {
    file,
  })
}

function isData(value: unknown, depth: number): boolean {
  if (Array.isArray(value) || isPlainObject(value))
    return depth < MAX_DEPTH && Object.values(value).every((item) => isData(item, depth + 1))
  return value === null || ['string', 'number', 'boolean', 'undefined'].includes(typeof value)
}
