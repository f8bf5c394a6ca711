import { ifPossible } from '../../system/errors'
import { bracketSplices } from '../editing/bracket-splices'
import {
  addedValue,
  type EditOrTree,
  type EditTree,
  editedMapping,
  editOfKind,
  type SetEdit,
} from '../editing/edit-tree'
import { lineSplices, replaceLines } from '../editing/line-splices'
import { type NewLines, newLinesFor, renderLines } from '../editing/new-lines'
import { leadOf } from '../text/comments'
import { countUpTo, lineEnd, nextLineStart, spansLines, startsItsLine } from '../text/lines'
import { applySplices, replacedBy, type Splice, sortSplices } from '../text/splices'
import {
  childOf,
  type Entry,
  isVacant,
  type Located,
  type Mapping,
  mappingOf,
  type Node,
  type Scalar,
  sameValue,
  writtenEntries,
} from '../tree'
import {
  colonEnd,
  columnOf,
  copyAfterColon,
  indentStep,
  isAliasEntry,
  isBracketed,
  keySource,
  standsOnItsLines,
} from './copy'
import type { YamlDocument } from './document'
import { inlineYaml, keyYaml, quoteYaml } from './inline'
import { parseYaml } from './read'
import { isMergeEntry, mergedEntries, skipTrivia } from './syntax'

/**
 * How far an attempt goes. `light` trusts aliases to follow their anchors; `unshared` writes out each alias that an
 * edit would reach through; `quoted` also gives up block text wherever a new neighbour could become part of it.
 */
const APPROACHES = ['light', 'unshared', 'quoted'] as const
type Approach = (typeof APPROACHES)[number]

/** Candidate texts, the least intrusive first. The caller takes the first that reads back as planned. */
export function* editYaml(document: YamlDocument, tree: EditTree): Generator<string> {
  for (const approach of APPROACHES) yield new YamlEditor(document, approach).apply(tree)
}

class YamlEditor {
  private splices: Splice[] = []
  private readonly editedMaps = new Set<Node>()
  private readonly text: string
  private readonly step: number

  constructor(
    private readonly document: YamlDocument,
    private readonly approach: Approach,
  ) {
    this.text = document.text
    this.step = indentStep(document) ?? 0
  }

  apply(tree: EditTree): string {
    const { root } = this.document
    if (root.entries.size > 0 || root.written) this.editMap(root, tree, undefined)
    else this.fillEmptyDocument(tree)
    this.writeOutBrokenAliases()
    if (this.approach === 'quoted') this.quoteDisturbedBlocks()
    return applySplices(this.text, this.splices)
  }

  private fillEmptyDocument(tree: EditTree): void {
    const { start, end } = this.document.root
    if (start < end) this.splice(start, end, '')
    const at = /^\.\.\.(?=\s)/m.exec(this.text)?.index ?? this.text.length
    this.splice(at, at, `${this.nestedLines(tree, 0)}\n`)
  }

  private editMap(map: Mapping, tree: EditTree, holder: Entry | undefined): void {
    const { text } = this
    const bracketed = isBracketed(text, map)
    const written = writtenEntries(map)
    const own = new Map(written.filter((entry) => !isMergeEntry(text, entry)).map((entry) => [entry.key, entry]))
    const removed = new Set<Entry>()
    const added: { key: string; step: EditOrTree }[] = []
    const vanishing = new Set<string>()
    this.editedMaps.add(map)

    for (const [key, step] of tree) {
      const entry = own.get(key)
      if (step instanceof Map) {
        const present = map.entries.get(key)
        if (!present) added.push({ key, step })
        else if (entry && !isAliasEntry(text, entry)) this.editNested(entry, step, bracketed)
        else if (this.approach !== 'light') {
          const whole: SetEdit = { kind: 'set', path: [key], value: editedMapping(present.value, step) }
          if (entry) this.replaceValue(entry, whole, bracketed)
          else added.push({ key, step: whole })
        }
      } else if (step.kind === 'set') {
        if (entry) this.replaceValue(entry, step, bracketed)
        else added.push({ key, step })
      } else if (step.kind === 'remove') {
        vanishing.add(key)
        if (entry) removed.add(entry)
      } else {
        vanishing.add(step.from)
        const old = own.get(step.from)
        const value = map.entries.get(step.from)?.value
        if (old)
          this.splice(
            old.start,
            old.keyEnd,
            (/^\?\s/.test(text.slice(old.start, old.keyEnd)) ? '? ' : '') + keyYaml(key),
          )
        else if (value) added.push({ key, step: { kind: 'set', path: [key], value } })
      }
    }
    if (this.approach !== 'light') this.dropFromMerges(written, vanishing, removed, bracketed)

    if (bracketed) {
      const render = (key: string, step: EditOrTree): string => `${keyYaml(key)}: ${inlineYaml(addedValue(step))}`
      this.splices = this.splices.concat(
        bracketSplices(this.document, map, { tree, removed, added, render, skipTrivia, carriesComments: true }),
      )
      return
    }
    const column = columnOf(text, map.start)
    const lines = added.map(({ key, step }) => this.newLines(key, step, column))
    this.splices = this.splices.concat(lineSplices(this.document, map, { tree, removed, added: lines }))
    if (holder && lines.length === 0 && removed.size === written.length) {
      // A key with nothing under it would read as null.
      const at = written[0]?.previousEnd ?? holder.end
      this.splice(at, at, ' {}')
    }
  }

  private editNested(entry: Entry, tree: EditTree, inBrackets: boolean): void {
    const { text } = this
    const { value } = entry
    const hasKeys = value.kind === 'map' && (value.entries.size > 0 || value.written !== undefined)
    if (hasKeys && (isBracketed(text, value) || startsItsLine(text, value.start))) {
      this.editMap(value, tree, entry)
      return
    }
    const colon = colonEnd(text, entry)
    if (inBrackets || !isVacant(value) || colon === undefined || value.tag !== undefined) {
      this.replaceValue(entry, { kind: 'set', path: [entry.key], value: editedMapping(value, tree) }, inBrackets)
      return
    }
    const lineBelow = nextLineStart(text, entry.end)
    this.splice(colon, entry.end, commentsIn(text.slice(colon, entry.end)))
    this.splice(lineBelow, lineBelow, `${this.nestedLines(tree, columnOf(text, entry.start) + this.stepFor(tree))}\n`)
  }

  /** A key that a merge key brings can only go if that merge is written out without it. */
  private dropFromMerges(written: Entry[], keys: Set<string>, removed: Set<Entry>, inBrackets: boolean): void {
    for (const merge of written.filter((entry) => isMergeEntry(this.text, entry))) {
      const brought = [...mergedEntries([merge]).values()]
      const kept = brought.filter(({ key }) => !keys.has(key))
      if (kept.length === brought.length) continue
      if (kept.length === 0) removed.add(merge)
      else this.replaceValue(merge, { kind: 'set', path: ['<<'], value: mappingOf(kept) }, inBrackets)
    }
  }

  private replaceValue(entry: Entry, edit: SetEdit, inBrackets: boolean): void {
    const { text } = this
    const { source } = edit
    const column = columnOf(text, entry.start)
    const colon = colonEnd(text, entry)
    if (!inBrackets && edit.whole) {
      this.splices.push(replaceLines(this.document, entry, this.newLines(entry.key, edit, column)))
      return
    }
    const inline = this.inlineLike(entry, edit.value)
    if (colon === undefined) {
      this.splice(entry.start, entry.end, `${keyYaml(entry.key)}: ${inline}`)
    } else if (!inBrackets && source && spansLines(source.document.text, source.entry.start, source.entry.end)) {
      this.splice(colon, lineEnd(text, entry.end), this.afterColon(edit, column))
    } else if (entry.valueStart === entry.end) {
      this.splice(colon, colon, ` ${inline}`)
    } else if (inBrackets || !(spansLines(text, colon, entry.end) || /[|>]/.test(text.charAt(entry.value.start)))) {
      this.splice(entry.valueStart, entry.end, inline)
    } else {
      const keyLine = text.slice(colon, lineEnd(text, colon))
      const comment = /^[^'"#]*?(\s+#.*)$/.exec(keyLine)?.[1]
      this.splice(colon, comment ? lineEnd(text, entry.end) : entry.end, ` ${inline}${comment ?? ''}`)
    }
  }

  /** A new string keeps the quotes that the old one had. */
  private inlineLike(entry: Entry, value: Node): string {
    const quote = this.text.charAt(entry.valueStart)
    const isText = value.kind === 'scalar' && typeof value.value === 'string' && value.start < 0
    return isText && /['"]/.test(quote) ? quoteYaml(String(value.value), quote) : inlineYaml(value)
  }

  private newLines(key: string, step: EditOrTree, column: number): NewLines {
    const indent = ' '.repeat(column)
    if (step instanceof Map) {
      return newLinesFor(key, step, indent, `${keyYaml(key)}:\n${this.nestedLines(step, column + this.stepFor(step))}`)
    }
    const edit = step as SetEdit
    const spelt = edit.source?.entry.key === key ? keySource(edit.source) : keyYaml(key)
    return newLinesFor(key, edit, indent, `${spelt}:${this.afterColon(edit, column)}`)
  }

  private nestedLines(tree: EditTree, column: number): string {
    return Array.from(tree, ([key, step], index) => renderLines(this.newLines(key, step, column), index === 0)).join(
      '\n',
    )
  }

  private afterColon(edit: SetEdit, column: number): string {
    const { source, value } = edit
    if (!source || this.approach === 'quoted' || !standsOnItsLines(source)) return ` ${inlineYaml(value)}`
    return copyAfterColon(source, { column, step: this.stepFor(edit) })
  }

  /** The file's own step; if it nests nothing yet, that of the file which the text comes from. */
  private stepFor(step: EditOrTree | undefined): number {
    if (this.step > 0) return this.step
    if (step instanceof Map) return this.stepFor(step.values().next().value)
    const source = editOfKind('set', step)?.source
    return (source && indentStep(source.document)) ?? 2
  }

  /** An alias keeps its old value when its anchor is removed or changed. */
  private writeOutBrokenAliases(): void {
    const { anchors, aliases } = this.document
    const isReplaced = replacedBy(this.splices)
    const lost = new Set(anchors.filter((anchor) => isReplaced(anchor.start)).map((anchor) => anchor.node))
    for (const { start, end, node } of aliases) {
      const broken = lost.has(node) || (this.approach !== 'light' && this.editedMaps.has(node))
      if (broken && !isReplaced(start)) this.splice(start, end, inlineYaml(node))
    }
  }

  private quoteDisturbedBlocks(): void {
    const { text } = this
    const isReplaced = replacedBy(this.splices)
    const starts = sortSplices(this.splices).map((splice) => splice.start)
    const isDisturbed = ({ start, end }: Scalar): boolean =>
      !isReplaced(start) && countUpTo(starts, skipTrivia(text, end)) > countUpTo(starts, end - 1)
    for (const block of this.document.blockScalars.filter(isDisturbed)) {
      const comment = commentsIn(text.slice(block.start, lineEnd(text, block.start)))
      this.splice(block.start, block.end, quoteYaml(String(block.value ?? '')) + comment)
    }
  }

  private splice(start: number, end: number, text: string): void {
    this.splices.push({ start, end, text })
  }
}

/** The comments in a stretch of YAML that holds no quoted text, as one trailing comment. */
function commentsIn(stretch: string): string {
  return (stretch.match(/\s#[^\r\n]*/g) ?? []).map((comment) => ` ${comment.trim()}`).join('')
}

/** As it is written where that reads back the same; otherwise on one line. */
export function excerptYaml(located: Located): string {
  const { document, entry } = located
  const value = standsOnItsLines(located)
    ? copyAfterColon(located, { column: 0, step: indentStep(document) ?? 2 })
    : ` ${inlineYaml(entry.value)}`
  const text = [...leadOf(document, entry).lines, `${keySource(located)}:${value}`, ''].join('\n')
  const isFaithful = sameValue(
    entry.value,
    childOf(ifPossible(() => parseYaml(text, document.file))?.root, entry.key)?.value,
  )
  return isFaithful ? text : `${keyYaml(entry.key)}: ${inlineYaml(entry.value)}\n`
}
