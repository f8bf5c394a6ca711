// What both readers give: simple.ts, and read.ts, which alone loads js-yaml.
import { startsItsLine } from '../text/lines'
import type { CommentStyle, Document, Node, Scalar } from '../tree'

export const YAML_COMMENTS: CommentStyle = { marker: '#', lineStart: /^#/, mayHang: true }

/** An `&anchor` or an `*alias` in the text, with the node that it names. */
export interface YamlMark {
  start: number
  end: number
  node: Node
}

export interface YamlMarks {
  anchors: YamlMark[]
  aliases: YamlMark[]
  blockScalars: Scalar[]
  /** Plain values that start with % or @, or have brackets inside [..] or {..}, which other readers refuse. */
  lenientScalars: Scalar[]
  /** Each [..] or {..}, with the offset of the block key or item that holds it. */
  brackets: { end: number; holder: number }[]
}

export interface YamlDocument extends Document, YamlMarks {}

export const noMarks = (): YamlMarks => ({
  anchors: [],
  aliases: [],
  blockScalars: [],
  lenientScalars: [],
  brackets: [],
})

/** Whether it may use a form which other readers refuse. */
export function mayBeLenient(document: YamlDocument): boolean {
  const { lenientScalars, brackets } = document
  return lenientScalars.length > 0 || brackets.some(({ end }) => startsItsLine(document.text, end - 1))
}
