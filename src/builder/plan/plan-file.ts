import { type Finding, isError, rate } from '../../findings/finding'
import { afterEdits, type Edit } from '../../formats/editing/edit-tree'
import { type Document, entryAt, type Mapping, type Node, nodeAt, type Path, sameValue } from '../../formats/tree'
import { envOverrides } from '../../project/env-map'
import { type FileSettings, readsVariables } from '../../project/file-settings'
import type { Mark } from '../../schema/secrecy'
import { checksum } from '../../system/checksum'
import type { Supplier } from '../../variables/supplier'
import type { Change } from '../api'
import type { Dist } from '../dist'
import type { OpenQuestion } from '../questions/select'
import type { Seen, SeenDefaults, Trail } from '../seen'
import type { FindShelved, ShelfItem, Shelving } from '../shelf'
import { planChanges } from './changes'
import { type Comparison, compare, type Parameter } from './compare'
import { planDefaults } from './defaults'
import { planHabits } from './habits'
import { lateRenames } from './late-renames'
import { findMoves } from './moves'
import type { Elsewhere } from './moves/places'
import type { Rename } from './renames'
import { sampleFindings } from './samples'
import { invalidValues } from './value-findings'

/** A plain Enter is `'default'`, or `'random'` where that is on offer. */
export type Answer = Node | 'default' | 'random' | 'new default'

/** By `pathId`. */
export type Answers = ReadonlyMap<string, Answer>

/** What earlier builds have left. */
export interface History {
  defaults: SeenDefaults | undefined
  trails: readonly Trail[]
  elsewhere: () => Elsewhere
  /** Keys whose values another file takes over in this run. */
  movedAway?: readonly Path[] | undefined
}

export interface PlanInput {
  settings: FileSettings
  dist: Dist
  /** Undefined for a new file. */
  local: Document | undefined
  variable: (name: string) => string | undefined
  /** Where the app gets a variable from, other than this file. */
  supplierOf: (variable: string) => Supplier | undefined
  findShelved: FindShelved
  /** Undefined for a fresh clone. */
  history?: History | undefined
  randomHex: (bytes: number) => string
  /** For what is shown of a value. */
  markOf: (path: Path) => Mark
  isSecretVariable?: ((variable: string) => boolean) | undefined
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
  /** New defaults, for keys that still have the old one. The answer is `'new default'`, or `'default'` for no. */
  offers: (Parameter & { own: Node })[]
  findings: Finding[]
  /** Why the file, which does not exist, need not be made. */
  needless?: string | undefined
  /** For a file with habits: keys that stay commented out, options to add as comments, and what to remember. */
  switchedOff?: string[]
  options?: string[]
  seen?: Seen | undefined
  /** To remember too; undefined where nothing is new. */
  defaults?: SeenDefaults | undefined
  trails?: Trail[] | undefined
  /** The values that it takes over from other files. */
  taken?: { file: string; path: Path }[]
  shelve: Shelving[]
  /** Items that are back in the file unchanged, so that the shelf need not keep them. */
  unshelve: ShelfItem[]
}

/** Pure: from the dist, the local file and the environment to the changes, each with its reason. */
export function planFile(input: PlanInput): FilePlan {
  const { settings, local, variable, findShelved, history, reask = [] } = input
  const { document: dist, schema } = input.dist
  const env = readsVariables(settings)
    ? envOverrides({ settings, schema, dist: dist.root, local: local?.root, variable })
    : { overrides: [], problems: [] }
  const overridden = [...env.overrides, ...env.problems].map(({ path }) => path)
  const compared = (renames: readonly Rename[]): Comparison =>
    compare({ settings, dist, local, renames, overridden, findShelved, collectPresent: reask.length > 0 })
  const plain = compared([])
  const mayLackKeys = [plain.missing, plain.restored, plain.outdated].some((found) => found.length > 0)
  const mayMove = history && (mayLackKeys || settings.renameMap.length > 0 || history.trails.length > 0)
  const {
    renames = [],
    shelve = [],
    unshelve = [],
    trails = [],
  } = mayMove ? findMoves(input, history, mayLackKeys) : {}
  const comparison = renames.length > 0 ? compared(renames) : plain

  const { edits, missing, present, sections, outdated, restored } = comparison
  const plan: FilePlan = { edits, changes: [], questions: [], offers: [], findings: [], shelve, unshelve }
  if (trails.length > 0) plan.trails = trails
  plan.taken = renames.flatMap(({ fromFile: file, pathThere: path }) => (file && path ? { file, path } : []))
  for (const path of history?.movedAway ?? []) {
    const entry = entryAt(local?.root, path)
    if (local && entry) outdated.push({ path, source: { document: local, entry } })
  }
  const differs = [edits, missing, present, sections, outdated, overridden, renames].some((found) => found.length > 0)
  if (differs || input.answers?.size || local?.text.includes('%generate(')) {
    planChanges(plan, input, { comparison, renames, ...env })
  }
  if (settings.respectsCommentedOut && !input.cancelled) planHabits(plan, input)
  const looksForSamples =
    (input.looksForSamples || differs) && !input.cancelled && input.liveEnvironment() !== undefined
  const start = (local ?? dist).root
  const edited = (): Mapping => (plan.edits.length > 0 ? afterEdits(start, plan.edits) : start)
  if (local && settings.keepOutdated && settings.renameMap.length > 0)
    plan.findings.push(...lateRenames(input, edited()))
  const stamp = stampOf(input)
  const isNewDist = history?.defaults?.text !== stamp.text || history.defaults.layers !== stamp.layers
  if (history && (isNewDist || input.isCheck) && !input.cancelled)
    planDefaults(plan, input, stamp, edited(), overridden)
  const fromShelf = [
    ...restored.map(({ path, shelved }) => ({ path, source: shelved, item: shelved.item })),
    ...renames.filter(({ isWholeItem }) => isWholeItem),
  ]
  if (schema.annotated.size === 0 && fromShelf.length === 0 && !looksForSamples) return plan

  const result = edited()
  plan.findings = plan.findings.concat(invalidValues(input, result, rate(plan.findings, 'build').filter(isError)))
  if (looksForSamples) plan.findings = plan.findings.concat(sampleFindings(input, result))
  const returned = fromShelf.filter(({ path, source }) => sameValue(source.entry.value, nodeAt(result, path)))
  return { ...plan, unshelve: [...unshelve, ...returned.flatMap(({ item }) => item ?? [])] }
}

function stampOf({ settings, dist: { schema } }: PlanInput): Pick<SeenDefaults, 'layers' | 'text'> {
  const dependsOnEnvironment = settings.distFiles.flat().some((name) => name.includes('{env}'))
  return {
    layers: dependsOnEnvironment ? schema.layers.map(({ file }) => file).join() : '',
    text: schema.layers.map(({ text }) => checksum(text)).join(),
  }
}
