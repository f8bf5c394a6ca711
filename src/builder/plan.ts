// What a plan, an extra and a draft are. `planFile` runs `sync`, reads the plan off its decisions, and lets each extra add to that.
import type { Finding } from '../findings/finding'
import { afterEdits } from '../formats/editing/edit-tree'
import type { TextFile } from '../formats/text/text-file'
import type { Document, Mapping, Path } from '../formats/tree'
import type { Blank } from '../guesses/blanks'
import type { FileMemory, SeenKeys, Trail } from '../project/memory'
import type { Decision, ExtraSources, FilePair } from '../sync/decision'
import { unaskedInStrictMode } from '../sync/problems'
import { type OpenQuestion, questionsAgain, questionsForMissingKeys } from '../sync/questions'
import { sync } from '../sync/sync'
import type { Prompt } from './api'
import { type Effects, effectsOf } from './effects'
import type { FileInBuild, Reply } from './file'

export interface Plan extends Effects {
  decisions: Decision[]
  /** What the file holds after the edits. */
  result: Mapping
  /** For a build with somebody to ask, which then plans again with their answers. */
  questions: PlannedQuestion[]

  // Only extras fill in the rest.
  offers: Offer[]
  /** Keys that stay commented out, and so do without their default. */
  commentedOut: Path[]
  /** For each name that a key has had, the one that it has now. */
  presentNames: ReadonlyMap<string, string>
  /** The keys of other files whose values this one takes over. */
  takenKeys: { file: string; path: Path }[]
  /** Changes to comments, which are made after the edits. */
  commentEdits: ((document: Document) => Document)[]
  /** Why the file, which does not exist, need not be made. */
  reasonToSkip?: string | undefined
  /** For .params/seen.json. */
  seen: Partial<SeenKeys>
  toldDefaults?: string[]
  trails: Trail[]
}

export interface PlannedQuestion extends OpenQuestion {
  /** For a key that is asked for because its default will not do. */
  blank?: Blank | undefined
}

/** A question that an extra puts to a person, who answers yes or no. The next plan finds that among its `replies`. */
export interface Offer extends Omit<Reply, 'isYes'> {
  /** For a rename, which is asked first, since a yes gives its new key a value. */
  rename?: { from: string; to: Path }
  /** Gives undefined if the person cancels. */
  put: (asker: Asker) => Promise<boolean | 'later' | undefined> | 'later'
}

export interface Asker {
  prompt: Prompt
  /** Whether to take a new default; undefined to cancel. Both values are fit to be shown. Only a person is asked that. */
  offer?: (offer: {
    file: string
    name: string
    help: string[]
    old: string
    now: string
  }) => Promise<boolean | undefined>
  /** Whether a key was renamed; `'later'` leaves that open, and undefined cancels. Only a person is asked that. */
  confirmRename?: (rename: {
    file: string
    from: string
    to: string
    help: string[]
  }) => Promise<boolean | 'later' | undefined>
  close?: () => void
}

/** An extra at work on one file. It may be a source of values for `sync`, a reader of its decisions, or both. */
export interface Extra extends ExtraSources {
  /** Returns the fields of the plan that it changes. */
  amend?: (plan: Plan) => Partial<Plan>
  /** What is worth knowing about the finished plan. It cannot stop a build. */
  remarks?: (plan: Plan) => Finding[]
  /** Updates of files that have no entry of their own. */
  otherFiles?: (plan: Plan) => Draft[]
}

/** All that is needed to write one file. */
export interface FileUpdate {
  file: FilePair
  plan: Effects
  /** As it is before this update; undefined if it does not exist. */
  before: TextFile | undefined
  /** Undefined if the file stays as it is. */
  text: string | undefined
  /** For .params/seen.json, under the name that the file has there; undefined if nothing is new. */
  toRemember: (FileMemory & { name: string }) | undefined
}

/** A plan with the file's new text. */
export interface Draft extends FileUpdate {
  file: FileInBuild
  plan: Plan
  extras: readonly Extra[]
  /** No entry builds this file. It only follows the renames of one that it overrides. */
  isOverride?: boolean
}

export const NO_EFFECTS: Effects = { edits: [], changes: [], findings: [], shelve: [], unshelve: [] }

export function planFile(file: FileInBuild, extras: readonly Extra[], decisions = sync(file, extras)): Plan {
  const effects = effectsOf(file, decisions)
  let plan: Plan = {
    ...effects,
    decisions,
    result: afterEdits((file.local ?? file.dist.document).root, effects.edits),
    questions: [...questionsForMissingKeys(file, decisions), ...questionsAgain(file, decisions)],
    offers: [],
    commentedOut: [],
    presentNames: new Map(),
    takenKeys: [],
    commentEdits: [],
    seen: {},
    trails: [],
  }
  for (const { amend } of extras) plan = { ...plan, ...amend?.(plan) }
  return { ...plan, findings: [...plan.findings, ...unaskedInStrictMode(file, plan.questions)] }
}
