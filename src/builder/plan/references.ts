// A reference to a key that has been renamed would keep the old value for ever.

import type { DotenvEntry } from '../../formats/dotenv/read'
import { referencesIn } from '../../formats/dotenv/value'
import { reparsed } from '../../formats/edit-document'
import { applySplices } from '../../formats/text/splices'
import type { Document, Entry, Mapping, Node } from '../../formats/tree'
import { entryAt, leavesOf, nodeAt, sameValue } from '../../formats/tree'
import { findName, nameOf } from '../../project/names'
import type { PlanInput } from './input'
import type { Effects, Step } from './step'
import { joinSteps, resultOf } from './step'

/** For the file that is built. `earlier` are the steps so far. */
export function followInReferences(input: PlanInput, names: ReadonlyMap<string, string>, earlier: Effects): Step {
  const result = resultOf(input, earlier)
  return renameInReferences(input, settledNames(input, names, result), result)
}

/** `names` gives the present name for each old one, and `result` is what the file holds after the steps so far. */
export function renameInReferences(input: PlanInput, names: ReadonlyMap<string, string>, result: Mapping): Step {
  const { settings, dist, local, isCancelled } = input
  if (!local || names.size === 0 || isCancelled || !(settings.holdsVariables || settings.references)) return {}
  const pathsAfter = new Map(leavesOf({ path: [], value: result }).map(({ path, value }) => [value, path]))
  const changed = leavesOf({ path: [], value: local.root }).flatMap(({ path: oldPath, value }) => {
    const [entry, path] = [entryAt(local.root, oldPath), pathsAfter.get(value)]
    // In a secret of a YAML or JSON file, percent signs are text.
    if (!entry || !path || (!settings.holdsVariables && dist.schema.at(path).secret)) return []
    const splices = namesReferredTo(local, entry).flatMap(({ name, start }) => {
      const text = names.get(name)
      // Its owner may have written NEW=${OLD}.
      return text === undefined || text === nameOf(settings, path) ? [] : { start, end: start + name.length, text }
    })
    return splices.length > 0 ? { oldPath, path, splices } : []
  })
  const document =
    changed.length > 0 &&
    reparsed(
      local,
      applySplices(
        local.text,
        changed.flatMap(({ splices }) => splices),
      ),
    )
  if (!document) return {}
  return joinSteps(
    changed.flatMap(({ oldPath, path }): Step[] => {
      const entry = entryAt(document.root, oldPath)
      if (!entry) return []
      const edit = { kind: 'set', path, value: entry.value, source: { document, entry } } as const
      return [{ edits: [edit], changes: [{ action: 'set', path, source: 'reference' }] }]
    }),
  )
}

/** Each with the offset at which it is written. */
function namesReferredTo({ text }: Document, entry: Entry | DotenvEntry): { name: string; start: number }[] {
  if ('parts' in entry)
    return referencesIn(entry.parts).map(({ name, start, braced }) => ({ name, start: start + (braced ? 2 : 1) }))
  const matches = text.slice(entry.valueStart, entry.end).matchAll(/%([^%\s]*)%/g)
  return Array.from(matches, ({ 1: name = '', index }) => ({ name, start: entry.valueStart + index + 1 }))
}

/** Without the renames that a reference could not follow: the new key has no value yet, or only its default. */
export function settledNames(
  { settings, dist, overrides }: PlanInput,
  names: ReadonlyMap<string, string>,
  result: Mapping,
): Map<string, string> {
  const valueIn = (root: Mapping, name: string): Node | undefined => {
    const path = findName(settings, root, name)
    return path && nodeAt(root, path)
  }
  const isSettled = ([oldName, name]: [string, string]): boolean => {
    const [old, now] = [valueIn(result, oldName), valueIn(result, name)]
    if (!now) return overrides.some(({ root }) => root.entries.has(oldName) || root.entries.has(name))
    return !old || sameValue(old, now) || !sameValue(now, valueIn(dist.document.root, name))
  }
  return new Map([...names].filter(isSettled))
}
