import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import { referencedNames } from '../schema/references'
import { attempt } from '../system/errors'
import { findDistFiles } from './dist-files'
import type { FileSettings } from './file-settings'
import { findName } from './names'

/** Whether the example is written for load(), and not for the app's own reader. A server may have only the local file. */
export function usesReferences(root: string, settings: FileSettings): boolean {
  const { present } = findDistFiles(root, settings, () => 'dev')
  const uses = (file: string): boolean => {
    const text = readText(root, file)?.text ?? ''
    if (/%env\(|%kernel\.|^when@|^imports:\s*-\s*\{?\s*resource/m.test(text)) return true
    const names = text.includes('%') ? referencedNames(text).filter((name) => text.includes(`%${name}%`)) : []
    const tree = names.length > 0 && parseDocument(settings.format, text, file).root
    return tree && names.some((name) => findName(settings, tree, name))
  }
  // A file that cannot be read is reported by whatever needs it.
  return (present.length > 0 ? present : [settings.file]).some((file) => attempt(() => uses(file)) === true)
}
