// What people do with .env files and their kin: they comment keys out, offer options as comments, and leave old keys lying.

import { findingAt } from '../../findings/finding'
import { someOf } from '../../findings/suggest'
import { commentedName, commentedOut, optionsOf } from '../../formats/dotenv/options'
import { type Entry, type Mapping, sameValue } from '../../formats/tree'
import { droppedNotes } from './dropped-keys'
import type { FilePlan, PlanInput } from './plan-file'

/** Adds the new options and the notes, and what to remember so that each comes once. */
export function planHabits(plan: FilePlan, { settings, dist, local, seen, bringsOptions, history }: PlanInput): void {
  const keys = keysIn(dist.document.root, settings.recursive)
  // Most files have none, and so need not load that code.
  const mayHaveOptions = settings.holdsVariables && /^[ \t]*#[^=\r\n]*=/m.test(dist.document.text)
  const options = mayHaveOptions ? optionsOf(dist.document) : new Set<string>()
  const offered = new Set(seen?.options)
  const known = [...new Set([...offered, ...(bringsOptions ? options : [])])].filter((name) => !keys.has(name))
  const off = plan.switchedOff ?? []
  plan.seen = { keys: [...keys.keys()], options: known, off }
  if (!local) return

  const untold = off.filter((name) => !seen?.off.includes(name))
  if (untold.length > 0) {
    const cause = `${someOf(untold)} ${untold.length === 1 ? 'is commented out, and stays' : 'are commented out, and stay'} off.`
    plan.findings.push(
      findingAt({ file: settings.file }, 'SWITCHED_OFF', cause, 'Delete such a line to get the default.'),
    )
  }
  const fresh = bringsOptions ? [...options].filter((name) => !offered.has(name) && !local.root.entries.has(name)) : []
  const mentioned = new Set(fresh.length > 0 ? commentedOut(local).map(commentedName) : [])
  plan.options = fresh.filter((name) => !mentioned.has(name))
  for (const name of plan.options) plan.changes.push({ action: 'add', name, source: 'comment' })

  // With nothing remembered, a key of the owner's cannot be told from a dropped one; only a .env file has few enough.
  const before = seen && new Set(seen.keys)
  const moved = history?.movedAway?.map((path) => path.join('.')) ?? []
  const mapped = new Set([...moved, ...settings.renameMap.flat(), ...settings.envMap.map(([name]) => name)])
  const own = keysIn(local.root, settings.recursive)
  const dropped = [...own.values()].filter(
    ({ key }) =>
      !keys.has(key) && !options.has(key) && !mapped.has(key) && (before?.has(key) ?? settings.holdsVariables),
  )
  if (!settings.keepOutdated || dropped.length === 0) return
  const untouched = [...keys.values()].filter(({ key, value }) => {
    const mine = own.get(key)?.value
    return mine ? before?.has(key) === false && sameValue(value, mine) : true
  })
  plan.findings.push(
    ...droppedNotes(
      local,
      dist.document.file,
      dropped,
      untouched.map(({ key }) => key),
    ),
  )
}

/** The entries by their dotted names, which are their keys here. */
function keysIn(map: Mapping, recursive: boolean, prefix = ''): Map<string, Entry> {
  if (!recursive) return map.entries
  return new Map(
    [...map.entries.values()].flatMap((entry): [string, Entry][] => {
      const key = prefix + entry.key
      const inner = entry.value.kind === 'map' ? keysIn(entry.value, true, `${key}.`) : []
      return [[key, { ...entry, key }], ...inner]
    }),
  )
}
