import type { Finding } from '../findings/finding'
import type { JsonObject } from '../formats/json/data'
import { path } from '../system/node'
import { type FileSettings, readBlock } from './file-settings'
import { findBlock, readManifest } from './manifest'

export interface Project {
  /** Absolute; for a workspace member, the monorepo's. */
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
  const manifest = readManifest(root, path.posix.join(home, 'package.json'))
  const given = config === undefined || config === null ? undefined : { block: config, source: 'the config option' }
  const { block, source } = given ?? findBlock(root, home, manifest)
  return {
    root,
    home,
    manifest,
    configured: block !== undefined,
    ...readBlock(block ?? { file: DEFAULT_FILE }, home, source),
  }
}
