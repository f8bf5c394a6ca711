import type { Finding } from '../findings/finding'
import { placeAt } from '../formats/text/lines'
import { type Document, entryAt, type Located, type Mapping, type Path, pathId, textOf } from '../formats/tree'
import type { Place } from '../system/errors'
import { type Annotations, rowsIn } from './annotations'
import { isGenerated, withGenerated } from './generated'
import { readComment, readHeading } from './read-comment'

/** False for most files, whose comments then need not be read. */
export function mayHaveAnnotations(text: string): boolean {
  return /[\s#/*]@[A-Za-z]/.test(text) || text.includes('%generate(')
}

/** What the comments of a dist file's layers say about its keys. Annotations add up; a later layer's win. */
export class Schema {
  readonly annotated = new Map<string, { path: Path; annotations: Annotations }>()
  readonly findings: Finding[] = []

  constructor(readonly layers: readonly Document[]) {
    for (const layer of layers) if (mayHaveAnnotations(layer.text)) this.collect(layer, layer.root, [])
  }

  /** Adds the `@type`s, and nothing else, of files that stand in for a dist file. */
  withTypesIn(documents: readonly Document[]): this {
    for (const [id, { path, annotations }] of new Schema(documents).annotated)
      if (annotations.type && !this.annotated.has(id))
        this.annotated.set(id, { path, annotations: { type: annotations.type } })
    return this
  }

  /** The key's own annotations, and those that it inherits from the maps around it. */
  at(path: Path): Annotations {
    if (this.annotated.size === 0) return {}
    const result: Annotations = { ...this.annotated.get(pathId(path))?.annotations }
    for (let length = 1; length < path.length; length++) {
      const outer = this.annotated.get(pathId(path.slice(0, length)))
      for (const { name, row, setting } of outer ? rowsIn(outer.annotations) : [])
        if (row.isInherited) Object.assign(result, { [name]: setting })
    }
    return result
  }

  /** The key's own comment. */
  help(path: Path): string[] {
    return this.newest(path, (located) => readComment(located).help)
  }

  /** The same on one line, without a commented-out variable that stands above the key. */
  summary(path: Path): string {
    const lines = this.help(path)
    return lines
      .slice(lines.findLastIndex((line) => /^[A-Z][A-Z\d_]*=/.test(line) && !line.startsWith(`${path.at(-1)}=`)) + 1)
      .join(' ')
  }

  /** The same under its heading. A longer text up there only serves a key that has no comment. */
  helpAtPrompt(path: Path): string[] {
    const own = this.help(path)
    const heading = this.newest(path, readHeading)
    return heading.length === 1 || own.length === 0 ? [...heading, ...own] : own
  }

  private newest(path: Path, read: (located: Located) => string[]): string[] {
    const texts = this.layers.map((document) => {
      const entry = entryAt(document.root, path)
      return entry ? read({ document, entry }) : []
    })
    return texts.findLast((lines) => lines.length > 0) ?? []
  }

  placeOf(path: Path): Place | undefined {
    const layer = this.layers.findLast(({ root }) => entryAt(root, path))
    return layer && placeAt(layer, entryAt(layer.root, path)?.start ?? 0)
  }

  private collect(document: Document, map: Mapping, parent: Path): void {
    for (const [key, entry] of map.entries) {
      const path = [...parent, key]
      const { annotations, findings } = readComment({ document, entry })
      this.findings.push(...findings)
      if (isGenerated(entry.value) && !withGenerated(textOf(entry.value), () => '').includes('%'))
        annotations.secret = true
      if (Object.keys(annotations).length > 0) {
        const earlier = this.annotated.get(pathId(path))?.annotations
        this.annotated.set(pathId(path), { path, annotations: { ...earlier, ...annotations } })
      }
      if (entry.value.kind === 'map') this.collect(document, entry.value, path)
    }
  }
}
