import path from 'node:path'
import type { Finding } from '../findings/finding'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { BLOCK, type FileSettings, readBlock } from './file-settings'
import { readManifest } from './manifest'

export interface Project {
  /** The working directory, absolute. */
  root: string
  /** The package's folder, from there. */
  home: string
  /** Empty if there is no package.json. */
  manifest: JsonObject
  /** Whether the files come from a block, not from the default. */
  configured: boolean
  files: FileSettings[]
  findings: Finding[]
}

export const DEFAULT_FILE = 'parameters.yml'

/** `home` is a workspace member's folder; `config` stands in for the block. */
export function readProject(root: string, { home = '.', config }: { home?: string; config?: unknown } = {}): Project {
  const manifestName = path.posix.join(home, 'package.json')
  const manifest = readManifest(root, manifestName)
  let source = config === undefined ? manifestName : 'the config option'
  let block = config ?? manifest[BLOCK] ?? blockUnderExtra(manifest)
  if (block === undefined) {
    source = path.posix.join(home, 'composer.json')
    block = blockUnderExtra(readManifest(root, source))
  }
  return {
    root,
    home,
    manifest,
    configured: block !== undefined,
    ...readBlock(block ?? { file: DEFAULT_FILE }, home, source),
  }
}

function blockUnderExtra({ extra }: JsonObject): unknown {
  return isJsonObject(extra) ? extra[BLOCK] : undefined
}
