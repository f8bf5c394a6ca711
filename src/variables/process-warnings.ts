import { describeFinding, type Finding, type RatedFinding } from '../findings/finding'
import { codePageFindings, mayBeMisread } from '../formats/text/code-pages'
import { readText } from '../formats/text/text-file'
import { type Document, scalarsWhere, textOf } from '../formats/tree'
import { warningsAtStart } from './findings'
import type { Variables } from './variables'

type AnyFinding = Finding | RatedFinding

const said = new Set<string>()

/** A value that an earlier load has put into the environment has lost its place, so a name counts alone. */
const keyOf = (root: string, { code, name, file }: AnyFinding): string => [root, code, name ?? file].join('\0')

/** How the library speaks when it goes on all the same: once for each finding, as a warning of the process. */
export function warnInProcess(root: string, findings: readonly AnyFinding[]): void {
  for (const finding of findings)
    if (said.size < said.add(keyOf(root, finding)).size) process.emitWarning(describeFinding(finding), 'ParamsWarning')
}

/** For a command that has printed these itself, and then calls the library. */
export function countAsSaid(root: string, findings: readonly AnyFinding[]): void {
  for (const finding of findings) said.add(keyOf(root, finding))
}

/**
 * Says why the values that the library is about to hand over may be wrong. `documents` are its files beside the .env
 * files. Throwing would stop an app whose Western text only looks like another code page.
 */
export function warnAtStart(variables: Variables, documents: readonly Document[]): void {
  const { root } = variables.files
  for (const { file, text, root: tree } of [...documents, ...variables.cascade.documents]) {
    // Most files are ASCII, and that is quicker to see.
    if (Buffer.byteLength(text) === text.length) continue
    const isSuspect = mayBeMisread(text) && scalarsWhere(tree, (_, node) => mayBeMisread(textOf(node))).size > 0
    const read = isSuspect && readText(root, file)
    if (read) warnInProcess(root, codePageFindings(file, read))
  }
  if (variables.vault || variables.doubtful.length > 0) warnInProcess(root, warningsAtStart(variables))
}
