import type { Finding } from '../../findings/finding'
import { isError } from '../../findings/finding'
import { afterEdits, type Edit } from '../../formats/editing/edit-tree'
import { type Document, type Node, nodeAt, type Path, sameValue } from '../../formats/tree'
import { envOverrides } from '../../project/env-map'
import { type FileSettings, readsVariables } from '../../project/file-settings'
import type { Supplier } from '../../variables/supplier'
import type { Change } from '../api'
import type { Dist } from '../dist'
import type { OpenQuestion } from '../questions/select'
import type { ShelfItem, Shelved, Shelving } from '../shelf'
import { planChanges } from './changes'
import { compare } from './compare'
import { applicableRenames } from './renames'
import { invalidValues } from './value-findings'

/** By `pathId`; `'default'` is a plain Enter. */
export type Answers = ReadonlyMap<string, Node | 'default'>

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
  if (schema.annotated.size === 0 && restored.length === 0) return plan

  const start = (local ?? dist).root
  const result = plan.edits.length > 0 ? afterEdits(start, plan.edits) : start
  plan.findings = plan.findings.concat(invalidValues(input, result, plan.findings.filter(isError)))
  const returned = restored.filter(({ path, shelved }) => sameValue(shelved.entry.value, nodeAt(result, path)))
  return { ...plan, unshelve: returned.map(({ shelved }) => shelved.item) }
}
