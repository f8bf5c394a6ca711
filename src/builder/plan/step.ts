// What each step of a plan returns.

import { type Finding, findingAt, isError, rate } from '../../findings/finding'
import { afterEdits, type Edit } from '../../formats/editing/edit-tree'
import { entryAt, isVacant, type Mapping, type Node, type Path, valueInTheWay } from '../../formats/tree'
import { nameOf } from '../../project/names'
import type { Change } from '../api'
import type { Shelving } from '../shelf'
import type { FilePair } from './input'

/** A change as the plan knows it. The report gives it a name in place of the path, and masks the value. */
export interface PlannedChange extends Omit<Change, 'name' | 'value'> {
  path: Path
  /** For a default or a variable's value, which a dry run shows. */
  value?: Node
}

export interface Effects {
  /** For the local file's text, or for the dist file's if there is no local file. Later ones win. */
  edits: Edit[]
  /** The edits as a person would tell them, each with its reason. */
  changes: PlannedChange[]
  findings: Finding[]
  /** Values that leave the file, and are kept in .params/removed.json. */
  shelve: Shelving[]
}

/** A step leaves out the kinds of effect that it does not have. */
export type Step = Partial<Effects>

export function joinSteps(steps: readonly Step[]): Effects {
  return {
    edits: steps.flatMap(({ edits = [] }) => edits),
    changes: steps.flatMap(({ changes = [] }) => changes),
    findings: steps.flatMap(({ findings = [] }) => findings),
    shelve: steps.flatMap(({ shelve = [] }) => shelve),
  }
}

/** What the file holds after the steps. */
export function resultOf({ dist, local }: FilePair, { edits }: Effects): Mapping {
  return afterEdits((local ?? dist.document).root, edits)
}

/** A change that may overwrite a value of the local file, which is then kept. */
export function replacing({ local }: FilePair, change: PlannedChange): Step {
  const { path } = change
  const entry = entryAt(local?.root, path)
  const isEmpty = !entry || isVacant(entry.value) || (entry.value.kind === 'scalar' && entry.value.value === '')
  if (!local || isEmpty) return { changes: [change] }
  return {
    changes: [{ ...change, oldValueKept: true }],
    shelve: [{ path, reason: 'replaced', source: { document: local, entry } }],
  }
}

/** A warning if a value stands where a map around `path` should be. `what` names the value that cannot be set. */
export function valueInTheWayOf({ settings }: FilePair, tree: Mapping, path: Path, what: string): Step | undefined {
  const holder = valueInTheWay(tree, path)
  if (!holder) return undefined
  const name = nameOf(settings, path)
  const cause = `${what} is not used for "${name}", because "${nameOf(settings, holder)}" is not a map here.`
  return { findings: [findingAt({ file: settings.file, name }, 'VALUE_IN_THE_WAY', cause)] }
}

/** The names of the keys that stop a build. */
export function refusedNames({ findings }: Effects): Set<string | undefined> {
  return new Set(rate(findings, 'build').flatMap((finding) => (isError(finding) ? [finding.name] : [])))
}
