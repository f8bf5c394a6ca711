import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import { path } from '../system/node'

/** A package.json or composer.json; empty if there is none. */
export function readManifest(root: string, name = 'package.json'): JsonObject {
  const file = readText(root, name)
  return file ? parseJsonObject(file.text, name) : {}
}

/** One setting under `params`, unchecked, for a start that needs no other. */
export function writtenSetting({ params }: JsonObject, name: string): unknown {
  return isJsonObject(params) ? params[name] : undefined
}

export function mayBePublished({ private: isPrivate, name }: JsonObject): boolean {
  return isPrivate !== true && name !== undefined
}

export function dependsOn({ dependencies, devDependencies }: JsonObject, name: string): boolean {
  return [dependencies, devDependencies].some((list) => isJsonObject(list) && name in list)
}

export const BLOCK = 'incenteev-parameters'

/** The package's `incenteev-parameters` block as it is written, and the file that holds it. */
export function findBlock(root: string, home: string, manifest: JsonObject): { block: unknown; source: string } {
  const own = blockIn(manifest)
  if (own !== undefined) return { block: own, source: path.posix.join(home, 'package.json') }
  const source = path.posix.join(home, 'composer.json')
  return { block: blockUnderExtra(readManifest(root, source)), source }
}

export function blockIn(manifest: JsonObject): unknown {
  return manifest[BLOCK] ?? blockUnderExtra(manifest)
}

function blockUnderExtra({ extra }: JsonObject): unknown {
  return isJsonObject(extra) ? extra[BLOCK] : undefined
}
