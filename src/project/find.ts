// Which folder is the project.

import { ifPossible, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { listFolder, readRegularFile, statOf } from '../system/read'
import type { ProcessEnv } from './block'

const READ_BY_US = /^(?:\.env(?!.*\.(?:example|sample|template)$)(?:\..+)?|parameters\.yml(?:\.dist)?|params\.lock)$/
const IN_CONFIG = /^(?:packages|services(?:_\w+)?\.ya?ml|bundles\.json)$/
const MAX_MARKER_BYTES = 64

/** `start` if it holds a manifest or a file of ours; else the nearest folder above with a manifest; else `start`. */
export function findProjectRoot(start: string): string {
  if (holdsManifest(start) || holdsOurFiles(start)) return start
  return foldersAbove(start).find(holdsManifest) ?? start
}

/** For `load()`, `loadEnv()` and the preload, which has no options. */
export function rootToLoad(cwd: string | undefined, processEnv: ProcessEnv): string {
  const named = cwd === undefined ? processEnv.PARAMS_CWD?.trim() : undefined
  if (named && !statOf(named, '.')?.isDirectory())
    throw new ParamsError('NO_PROJECT', [`PARAMS_CWD names ${named}, which is not a folder.`, 'Correct it.'])
  return findProjectRoot(path.resolve(cwd ?? named ?? '.'))
}

/** A path that was typed in `cwd`, as the project knows it. */
export function fromProject(root: string, cwd: string, typed: string): string {
  if (cwd === root || path.isAbsolute(typed)) return typed.split(path.sep).join('/')
  return pathFrom(root, path.resolve(cwd, typed))
}

/** The way from a folder to a file, with forward slashes on every system. */
export function pathFrom(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join('/') || '.'
}

/** The nearest first, up to the top of the git repository. */
export function foldersAbove(folder: string): string[] {
  const parent = path.dirname(folder)
  return parent === folder || ifReadable(() => statOf(folder, '.git')) ? [] : [parent, ...foldersAbove(parent)]
}

export function holdsManifest(folder: string): boolean {
  return ifReadable(() => {
    const stats = statOf(folder, 'package.json')
    if (!stats) return statOf(folder, 'composer.json')
    // A build tool leaves { "type": "module" } in its output folder, which does not make that a project.
    const text = stats.size > MAX_MARKER_BYTES ? '' : (readRegularFile(folder, 'package.json', stats) ?? '')
    return !/^\{\s*"type"\s*:\s*"\w+"\s*\}\s*$/.test(text)
  })
}

/** Whether there is something to build or to load, even with no manifest. */
export function holdsOurFiles(folder: string): boolean {
  const holds = (inner: string, pattern: RegExp): boolean =>
    listFolder(folder, inner).some((name) => pattern.test(name))
  return ifReadable(
    () =>
      holds('.', READ_BY_US) ||
      holds('config', IN_CONFIG) ||
      listFolder(folder, 'config/secrets').some((vault) => holds(`config/secrets/${vault}`, /public|\.sealed\.json$/)),
  )
}

/** A folder that we may not look into holds nothing of ours. */
function ifReadable(look: () => unknown): boolean {
  return Boolean(ifPossible(look))
}
