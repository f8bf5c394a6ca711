// Values of a local YAML or JSON file that load as something else than their author likely meant.

import { type Finding, findingAt } from '../findings/finding'
import { formatOf } from '../formats/registry'
import { commentAfter, placeAt } from '../formats/text/lines'
import {
  type Document,
  type Entry,
  entryAt,
  type Located,
  type Mapping,
  type Node,
  nodeAt,
  type Path,
  textOf,
} from '../formats/tree'
import { isSecretName } from '../guesses/secrecy/names'
import { switchOf } from '../schema/value-types'
import { ifPossible } from '../system/errors'
import { parametersOf } from './layers'
import { isEnvName } from './merged-tree'
import type { Resolver } from './resolver'
import { splitTemplate } from './template'

type Words = [cause: string, fix: string]

const QUOTE_IT = 'If it is text, put it in quotes.'

export function misreadValues(resolver: Resolver): Finding[] {
  const { layers, files } = resolver.merged
  return layers.files.flatMap(({ settings, local }) => {
    if (!local || formatOf(settings).hasOnlyText) return []
    const dists = files.layers(settings).map((dist) => parametersOf(dist, settings))
    const visit = (map: Mapping, parent: Path): Finding[] =>
      [...map.entries.values()].flatMap((entry) => {
        const path = [...parent, entry.key]
        const words = misreading(resolver, { document: local, entry }, path, defaultAt(dists, path))
        if (!words) return entry.value.kind === 'map' ? visit(entry.value, path) : []
        const name = path.join('.')
        return findingAt({ ...placeAt(local, entry.start), name }, 'MISREAD_VALUE', `"${name}" ${words[0]}`, words[1])
      })
    return visit(parametersOf(local, settings).root, [])
  })
}

function defaultAt(dists: readonly Document[], path: Path): Located | undefined {
  const document = dists.findLast(({ root }) => entryAt(root, path))
  return document && { document, entry: entryAt(document.root, path) as Entry }
}

function misreading(resolver: Resolver, own: Located, path: Path, inDist: Located | undefined): Words | undefined {
  const tree = resolver.merged.parameters
  if (tree.overrideOf(path)) return undefined
  const { document, entry } = own
  const { value } = entry
  const isMarked = tree.isMarkedSecret(path)
  const isSecret = isMarked || isSecretName(entry.key)
  const fallback = inDist?.entry.value
  if (
    isMarked &&
    !resolver.merged.isLiteral(value) &&
    splitTemplate(textOf(value), () => true).some((piece) => isDefinedName(resolver, piece))
  )
    return ['is a @secret, so the %reference% in it stays text.', 'Use %env(NAME)% there, or take the mark off.']
  // What the dist file spells this way is its author's choice.
  if (inDist && restOfLine(inDist) === restOfLine(own)) return undefined

  const dropped = formatOf(document).droppedText?.(document, entry)
  if (dropped && (isSecret || textOf(value) === '')) return [`loses what ${dropped}.`, QUOTE_IT]
  if (
    isSecret &&
    fallback?.kind === 'scalar' &&
    /^[[{][^:,]+[\]}]$/.test(document.text.slice(entry.valueStart, entry.end)) &&
    !/["']/.test(restOfLine(own))
  )
    return [`is read as a ${value.kind}, because of its brackets.`, QUOTE_IT]
  // A marked secret loads as it is spelt.
  if (!isMarked && losesItsSpelling(value, fallback, isSecret))
    return ['is read as a number, which changes its characters.', QUOTE_IT]
  if (fallback?.kind !== 'scalar' || typeof fallback.value !== 'boolean') return undefined
  const node = nodeAt(tree.root, path)
  const loaded = node && ifPossible(() => resolver.resolve({ tree, path, node }))
  if (typeof loaded?.value !== 'string' || switchOf(loaded.value) === undefined) return undefined
  const fix = loaded.fromVariable ? 'Write %env(bool:NAME)%.' : 'Write true or false, with no quotes.'
  return ['is text, and so always truthy, although its default is true or false.', fix]
}

function isDefinedName({ lookup }: Resolver, piece: string | { name: string }): boolean {
  // A name that leads into a value with an error may well be defined.
  return typeof piece !== 'string' && !isEnvName(piece.name) && ifPossible(() => !lookup.find(piece.name)) !== true
}

function restOfLine({ document: { text }, entry }: Located): string {
  return (text.slice(entry.keyEnd, entry.end) + commentAfter(text, entry.end)).replace(/^\s*:\s*/, '')
}

/** Whether a text was taken for a number, as a phone number or a short hash can be. A price such as `1.50` is meant as one. */
function losesItsSpelling(value: Node, fallback: Node | undefined, isSecret: boolean): boolean {
  if (value.kind !== 'scalar' || typeof value.value !== 'number') return false
  const { spelling = String(value.value) } = value
  const expected = fallback?.kind === 'scalar' ? fallback.value : null
  if (spelling === String(value.value) || typeof expected === 'number') return false
  return isSecret || typeof expected === 'string' || /^\+\d{6,}$|^\d{2,}e\d+$/i.test(spelling)
}
