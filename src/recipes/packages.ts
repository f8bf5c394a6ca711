import { isJsonObject, type JsonObject } from '../formats/json/data'
import { readManifest } from '../project/manifest'
import { path } from '../system/node'
import { exists, realPath } from '../system/read'

export interface InstalledPackage {
  /** With no symbolic link in it. */
  folder: string
  version: string
  manifest: JsonObject
}

/** npm's names, and Composer's `vendor/name`. One is safe in a path, in a marker and as an argument. */
export function isPackageName(name: string): boolean {
  return name.length <= 214 && /^(?:@?[a-z\d][\w.~-]*\/)?[a-z\d][\w.~-]*$/i.test(name)
}

/** The project's own dependencies, each with its range or address. */
export function dependenciesOf(manifest: JsonObject): Map<string, string> {
  const listed = [manifest.dependencies, manifest.devDependencies, manifest.optionalDependencies]
    .filter(isJsonObject)
    .flatMap((block) => Object.entries(block))
  return new Map(listed.filter(([name]) => isPackageName(name)).map(([name, range]) => [name, String(range)]))
}

/** Reads the package's files, and runs none of its code. */
export function installedPackage(root: string, name: string): InstalledPackage | undefined {
  if (!isPackageName(name)) return undefined
  const found =
    plugAndPlayFolder(root, name) ??
    foldersUpFrom(root)
      .map((folder) => path.join(folder, 'node_modules', name))
      .find((folder) => exists(folder, 'package.json'))
  if (found === undefined) return undefined
  const manifest = readManifest(root, path.join(found, 'package.json'))
  return { folder: realPath(found, '.'), version: String(manifest.version ?? '0.0.0'), manifest }
}

export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder)
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)]
}

interface PlugAndPlay {
  findPnpApi?: (from: string) => { resolveToUnqualified: (name: string, from: string) => string | null } | null
}

/** Yarn 2+ has no node_modules; it gives the programs that it starts a map, and a way into its archives. */
function plugAndPlayFolder(root: string, name: string): string | undefined {
  const from = path.join(root, 'package.json')
  try {
    return (
      (require('node:module') as PlugAndPlay).findPnpApi?.(from)?.resolveToUnqualified(`${name}/`, from) ?? undefined
    )
  } catch {
    // Its way to say that the project lacks the package.
    return undefined
  }
}
