import type { Finding } from '../findings/finding'
import type { JsonObject } from '../formats/json/data'
import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import { referencedNames } from '../schema/references'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import { exists } from '../system/read'
import { findDistFiles } from './dist-files'
import { type FileSettings, readBlock, type TextSettings } from './file-settings'
import { fileInPackage } from './installed'
import { findBlock, readManifest } from './manifest'
import { findName } from './names'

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
  /** The other entries of the block. Only a build and `check` look at these. */
  textFiles: TextSettings[]
  findings: Finding[]
}

export const DEFAULT_FILE = 'parameters.yml'

/** `home` is a workspace member's folder; `config` stands in for the block. */
export function readProject(root: string, { home = '.', config }: { home?: string; config?: unknown } = {}): Project {
  const manifest = readManifest(root, path.posix.join(home, 'package.json'))
  const given = config === undefined || config === null ? undefined : { block: config, source: 'the config option' }
  const { block, source } = given ?? findBlock(root, home, manifest)
  const { files, textFiles, findings } = readBlock(block ?? { file: DEFAULT_FILE }, home, source)
  for (const settings of files) {
    settings.distFiles = settings.distFiles.map((names) => names.map((name) => locateDist(root, settings, name)))
    if (settings.detectsReferences) settings.references = usesReferences(root, settings)
  }
  return { root, home, manifest, configured: block !== undefined, files, textFiles, findings }
}

/** A dist file whose folder the project lacks may be an installed package's. */
function locateDist(root: string, { home, file }: FileSettings, name: string): string {
  const written = home === '.' ? name : path.posix.relative(home, name)
  const folder = path.posix.dirname(name.replace(/\{env\}.*/, 'x'))
  if (!written.includes('/') || folder === path.posix.dirname(file) || exists(root, folder)) return name
  return fileInPackage(root, home, written) ?? name
}

/** Whether the example is written for load(), and not for the app's own reader. A server may have only the local file. */
export function usesReferences(root: string, settings: FileSettings): boolean {
  // The answer must be the same in every environment, so the layers of a developer's machine decide.
  const { present } = findDistFiles(root, settings, () => 'dev')
  const uses = (file: string): boolean => {
    const text = readText(root, file)?.text ?? ''
    if (/%env\(|%kernel\.|^when@|^imports:\s*-\s*\{?\s*resource/m.test(text)) return true
    const names = text.includes('%') ? referencedNames(text).filter((name) => text.includes(`%${name}%`)) : []
    const tree = names.length > 0 && parseDocument(settings.format, text, file).root
    return tree && names.some((name) => findName(settings, tree, name))
  }
  // A file that cannot be read is reported by whatever needs it.
  return (present.length > 0 ? present : [settings.file]).some((file) => ifPossible(() => uses(file)))
}
