import { type Document, type Node, nodeAt, type Path, scalarsWhere, textOf } from '../../formats/tree'
import { referencedNames } from '../../schema/references'
import { Schema } from '../../schema/schema'
import { lazily } from '../../system/lazily'
import { MASK, type Mark, masked } from './mask'
import { isSecretName } from './names'

/**
 * Returns what gives the mark of a value in the documents: the schema's, their own comments', or that of a secret which
 * it is a part of, through a YAML alias or a reference. `nameOf` gives the name that a reference has for it.
 */
export function marksIn(
  schemas: readonly Schema[],
  documents: readonly Document[],
  nameOf: (path: Path) => string = (path) => path.join('.'),
): (path: Path) => Mark {
  const written = (path: Path): Mark => {
    const all = schemas.map((schema) => schema.at(path))
    return all.some(({ secret }) => secret) ? 'secret' : all.some((each) => each.public) ? 'public' : undefined
  }
  const hides = (path: Path, node: Node): string => String(masked(textOf(node), path, written))
  const aliased = lazily(() =>
    documents
      .filter(({ sharesNodes }) => sharesNodes)
      .map(({ root }) => ({
        root,
        secrets: scalarsWhere(root, (path, node) => masked(textOf(node), path, written) === MASK),
      })),
  )
  const referenced = lazily(() => {
    const names = new Set<string>()
    const note = (path: Path, node: Node): boolean => {
      const text = textOf(node)
      const shown = /[$%]/.test(text) ? new Set(referencedNames(hides(path, node))) : undefined
      for (const name of shown ? referencedNames(text) : []) if (!shown?.has(name)) names.add(name)
      return false
    }
    for (const { root } of documents) scalarsWhere(root, note)
    return names
  })
  return (path) => {
    const mark = written(path)
    if (mark === 'secret' || aliased().some(({ root, secrets }) => secrets.has(scalarAt(root, path) as Node)))
      return 'secret'
    return mark ?? (referenced().has(nameOf(path)) ? 'secret' : undefined)
  }
}

/** For a local file with its dist file's schema. */
export function marksOfFile(
  schema: Schema,
  local: Document | undefined,
  nameOf: (path: Path) => string,
): (path: Path) => Mark {
  return marksIn(local ? [schema, new Schema([local])] : [schema], local ? [local] : [], nameOf)
}

/** A path may lead into a list. */
function scalarAt(root: Node, path: Path): Node | undefined {
  return path.reduce<Node | undefined>(
    (node, key) => (node?.kind === 'list' ? node.items[Number(key)] : nodeAt(node, [key])),
    root,
  )
}

/** Marked as one, or named like one. What may be shown of a value is for `masked` to say. */
export function isSecretKey(schema: Schema, path: Path): boolean {
  return schema.at(path).secret === true || path.some(isSecretName)
}
