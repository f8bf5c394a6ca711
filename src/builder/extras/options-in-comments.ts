// A .env example may offer variables as comments, as in `# DEBUG=1`. Each arrives once in an existing local file.
import { namesInComments } from '../../formats/dotenv/commented'
import { withOptions } from '../../formats/dotenv/options'
import { reparsed } from '../../formats/edit-document'
import type { Document } from '../../formats/tree'
import type { FileInBuild } from '../file'
import type { Extra } from '../plan'
import { unofferedOptions } from './conditions'

export function optionsInComments(file: FileInBuild): Extra {
  const { dist, local, remembered, isCancelled } = file
  if (isCancelled) return {}
  const offered = unofferedOptions(file)
  // A new file gets them all with the dist file's text.
  const mentioned = local && namesInComments(local)
  const added = offered.filter((name) => mentioned && !mentioned.has(name) && !local.root.entries.has(name))
  const addOptions = (document: Document): Document =>
    reparsed(document, withOptions(document, dist.document, new Set(added))) ?? document
  return {
    amend: ({ changes, commentEdits, seen }) => ({
      changes: changes.concat(added.map((name) => ({ action: 'add', path: [name], source: 'comment' }))),
      commentEdits: added.length > 0 ? [...commentEdits, addOptions] : commentEdits,
      seen: { ...seen, options: [...(remembered.keys?.options ?? []), ...offered] },
    }),
  }
}
