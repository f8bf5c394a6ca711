import { reparsed } from '../../formats/edit-document'
import { isLineBreak, lineBreakOf } from '../../formats/text/lines'
import { bytesFor, readText } from '../../formats/text/text-file'
import { sameValue } from '../../formats/tree'
import type { FileWrite } from '../../system/write'
import type { DistFile } from './declared'
import type { Use } from './sources'

export interface Undeclared extends Pick<Use, 'kind' | 'name'> {
  places: Pick<Use, 'file' | 'line'>[]
  /** Where `--fix` puts it; undefined if no dist file can take a comment. */
  distFile: string | undefined
}

/**
 * Each name becomes a comment at the end of its dist file: as a key, it would give the app an empty text where it gets
 * `undefined` now. `added` are those that found a place.
 */
export function planFix(
  root: string,
  dists: readonly DistFile[],
  undeclared: readonly Undeclared[],
): { writes: FileWrite[]; added: Undeclared[] } {
  const plan: ReturnType<typeof planFix> = { writes: [], added: [] }
  for (const [file, { settings, document }] of new Map(dists.map((dist) => [dist.document.file, dist]))) {
    // Any other name could end its comment.
    const own = undeclared.filter(({ distFile, name }) => distFile === file && /^[A-Za-z_][\w.-]*$/.test(name))
    const lines = own.map(({ kind, name }) =>
      kind === 'variable' || settings.holdsVariables ? `# ${name}=` : `# ${name}: ~`,
    )
    const lineBreak = lineBreakOf(document.text)
    const start = document.text === '' || isLineBreak(document.text.at(-1)) ? document.text : document.text + lineBreak
    const text = start + lines.map((line) => line + lineBreak).join('')
    if (own.length === 0 || !sameValue(document.root, reparsed(document, text)?.root)) continue
    plan.writes.push({ name: file, content: bytesFor(file, text, readText(root, file)?.encoding).bytes })
    plan.added.push(...own)
  }
  return plan
}
