import { attempt, ParamsError } from '../../system/errors'
import { gitLine } from '../../system/git'
import { statOf } from '../../system/read'
import type { Label, Sealed } from '../layouts/layout'
import type { Vault } from '../vault'

/** The generations that stay when a secret gets a new value, and that value's label, if it needs one. */
export function succession(vault: Vault, name: string, keepsPrevious: boolean): { kept: Sealed[]; label?: Label } {
  const found = vault.has(name) ? attempt(() => vault.sealed(name)) : []
  // Setting a secret again is how a damaged one is mended.
  if (found instanceof ParamsError && (keepsPrevious || found.code !== 'DAMAGED')) throw found
  const old = found instanceof ParamsError ? [] : found
  if (!keepsPrevious && !old[0]?.label) return { kept: [] }
  const labelled = old.map((each) => ({ ...each, label: each.label ?? { id: 1, date: lastChangeOf(vault, name) } }))
  const id = Math.max(0, ...labelled.map(({ label }) => label.id)) + 1
  return { kept: labelled.slice(keepsPrevious ? 0 : 1), label: { id, date: new Date().toISOString() } }
}

/** A file of version 1 has no date, and a checkout gives it a new time. */
function lastChangeOf({ place: { root }, layout }: Vault, name: string): string {
  const file = layout.fileOf(name)
  const isChanged = gitLine(root, ['status', '--porcelain', '--', file])
  const committed = isChanged
    ? undefined
    : gitLine(root, ['log', '-1', '--no-show-signature', '--format=%cI', '--', file])
  return new Date(committed || (statOf(root, file)?.mtimeMs ?? Date.now())).toISOString()
}
