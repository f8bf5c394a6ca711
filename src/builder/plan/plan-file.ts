import type { Finding } from '../../findings/finding'
import { isError } from '../../findings/finding'
import { afterEdits, type Edit } from '../../formats/editing/edit-tree'
import { type Document, type Node, nodeAt, type Path, sameValue } from '../../formats/tree'
import { envOverrides } from '../../project/env-map'
import { type FileSettings, hasHabits, readsVariables } from '../../project/file-settings'
import type { Supplier } from '../../variables/supplier'
import type { Change } from '../api'
import type { Dist } from '../dist'
import type { OpenQuestion } from '../questions/select'
import type { Seen } from '../seen'
import type { ShelfItem, Shelved, Shelving } from '../shelf'
import { planChanges } from './changes'
import { compare } from './compare'
import { planHabits } from './habits'
import { applicableRenames } from './renames'
import { sampleFindings } from './samples'
import { invalidValues } from './value-findings'

/** A plain Enter is `'default'`, or `'random'` where that is on offer. */
export type Answer = Node | 'default' | 'random'

/** By `pathId`. */
export type Answers = ReadonlyMap<string, Answer>

export interface PlanInput {
  settings: FileSettings
  dist: Dist
  /** Undefined for a new file. */
  local: Document | undefined
  variable: (name: string) => string | undefined
  /** Where the app gets a variable from, other than this file. */
  supplierOf: (variable: string) => Supplier | undefined
  findShelved: (path: Path) => Shelved | undefined
  randomHex: (bytes: number) => string
  /** The environment's name, if it is one in which no sample secret belongs. */
  liveEnvironment: () => string | undefined
  /** Name every sample secret that was left empty, not only those of this build. */
  isCheck?: boolean | undefined
  /** Look for sample secrets even if nothing changes. */
  looksForSamples?: boolean | undefined
  /** For a file with habits: what the last build saw, and whether new commented-out options may be added. */
  seen?: Seen | undefined
  bringsOptions?: boolean | undefined
  answers?: Answers | undefined
  /** Questions with no answer stay missing, and nothing is removed, instead of taking defaults. */
  cancelled?: boolean | undefined
  reask?: readonly string[] | undefined
  strict?: boolean | undefined
  showValues?: boolean | undefined
}

export interface FilePlan {
  /** For the local file's text, or for the dist's if there is no local file. */
  edits: Edit[]
  changes: Change[]
  questions: OpenQuestion[]
  findings: Finding[]
  /** Why the file, which does not exist, need not be made. */
  needless?: string | undefined
  /** For a file with habits: keys that stay commented out, options to add as comments, and what to remember. */
  switchedOff?: string[]
  options?: string[]
  seen?: Seen
  shelve: Shelving[]
  /** Items that are back in the file unchanged, so that the shelf need not keep them. */
  unshelve: ShelfItem[]
}

/** Pure: from the dist, the local file and the environment to the changes, each with its reason. */
export function planFile(input: PlanInput): FilePlan {
  const { settings, local, variable, findShelved, reask = [] } = input
  const { document: dist, schema } = input.dist
  const env = readsVariables(settings)
    ? envOverrides({ settings, schema, dist: dist.root, local: local?.root, variable })
    : { overrides: [], problems: [] }
  const overridden = [...env.overrides, ...env.problems].map(({ path }) => path)
  const renames = applicableRenames(settings, dist, local, findShelved)
  const comparison = compare({
    settings,
    dist,
    local,
    renames,
    overridden,
    findShelved,
    collectPresent: reask.length > 0,
  })

  const { edits, missing, present, sections, outdated, restored } = comparison
  const plan: FilePlan = { edits, changes: [], questions: [], findings: [], shelve: [], unshelve: [] }
  const differs = [edits, missing, present, sections, outdated, overridden, renames].some((found) => found.length > 0)
  if (differs || local?.text.includes('%generate(')) {
    planChanges(plan, input, { comparison, renames, ...env })
  }
  if (hasHabits(settings) && !input.cancelled) planHabits(plan, input)
  const looksForSamples =
    (input.looksForSamples || differs) && !input.cancelled && input.liveEnvironment() !== undefined
  if (schema.annotated.size === 0 && restored.length === 0 && !looksForSamples) return plan

  const start = (local ?? dist).root
  const result = plan.edits.length > 0 ? afterEdits(start, plan.edits) : start
  plan.findings = plan.findings.concat(invalidValues(input, result, plan.findings.filter(isError)))
  if (looksForSamples) plan.findings = plan.findings.concat(sampleFindings(input, result))
  const returned = restored.filter(({ path, shelved }) => sameValue(shelved.entry.value, nodeAt(result, path)))
  return { ...plan, unshelve: returned.map(({ shelved }) => shelved.item) }
}
