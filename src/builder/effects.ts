// What it takes to carry the decisions out, and to lose nothing by that.
import { type Finding, findingAt, isError, rate } from '../findings/finding'
import type { Edit } from '../formats/editing/edit-tree'
import { pathSet } from '../formats/path-map'
import { isDotenv } from '../formats/registry'
import { entryAt, type Node, nodeAt, type Parameter, type Path, sameValue, textOf } from '../formats/tree'
import { isSecretKey } from '../guesses/secrecy/marks'
import { maskCredentials } from '../guesses/secrecy/mask'
import type { FileSettings } from '../project/file-settings'
import { nameOf } from '../project/names'
import { strayPercentSigns } from '../schema/references'
import { changesIn, type PlannedChange } from '../sync/changes'
import type { Decision, FilePair, FileToSync } from '../sync/decision'
import { editsFor, isBlocked } from '../sync/edits'
import { displacedBy, type Move } from '../sync/keys'
import { problemsIn } from '../sync/problems'
import { keepsItsName } from '../sync/rename-map'
import { type ShelfItem, type Shelving, shelvingOfAnswer } from './shelf'

export interface Effects {
  edits: Edit[]
  changes: PlannedChange[]
  findings: Finding[]
  /** Values that leave the file, and are kept in .params/removed.json. */
  shelve: Shelving[]
  /** Items of that file that are back in place, and need not be kept. */
  unshelve: ShelfItem[]
}

export function effectsOf(file: FileToSync, decisions: readonly Decision[]): Effects {
  const changes = changesIn(file, decisions)
  const lost = answersWithoutKey(file, decisions)
  const typed = decisions.filter(
    ({ source, isDefault, value, own, inDist }) =>
      source === 'answer' && !isDefault && value && !sameValue(value, own?.entry.value ?? inDist?.value),
  )
  const given = [...typed, ...changes.filter(({ source }) => source === 'environment')]
  return {
    edits: editsFor(file, decisions),
    changes,
    findings: [
      ...problemsIn(file, decisions),
      ...given.flatMap(({ path, value }) => (value ? percentSignsIn(file, path, value) : [])),
      ...lost.map(({ path }) => {
        const name = nameOf(file.settings, path)
        const cause = `"${name}" was removed or changed while you were being asked, so your answer is kept in .params/removed.json.`
        return findingAt({ file: file.settings.file, name }, 'ANSWER_KEPT', cause)
      }),
    ],
    shelve: [
      ...valuesThatLeave(file, decisions, changes),
      ...lost.map(({ path, value }) => shelvingOfAnswer(file.settings, path, value)),
    ],
    unshelve: [],
  }
}

/** Each value that is removed, displaced or overwritten. So is a value under its old name, since a rollback wants it there. */
function valuesThatLeave(
  { settings, dist, local }: FilePair,
  decisions: readonly Decision[],
  changes: readonly PlannedChange[],
): Shelving[] {
  const inFile = (path: Path, reason: Shelving['reason']): Shelving[] => {
    const entry = entryAt(local?.root, path)
    return local && entry ? [{ path, reason, source: { document: local, entry } }] : []
  }
  const moves = decisions.flatMap(({ move }) => move ?? [])
  const oldPaths = pathSet(moves.flatMap(({ oldPath }) => (oldPath ? [oldPath] : [])))
  const reasonFor = (path: Path): Shelving['reason'] => (oldPaths.has(path) ? 'renamed' : 'outdated')
  const stays = (move: Move): boolean =>
    settings.keepOutdated && !keepsItsName(settings, move) && !nodeAt(dist.document.root, move.oldPath ?? [])
  return [
    ...moves.flatMap((move) => {
      const [displaced] = displacedBy(move)
      if (displaced) return inFile(displaced, reasonFor(displaced))
      return move.oldPath && stays(move) ? inFile(move.oldPath, 'renamed') : []
    }),
    ...decisions.flatMap(({ path, source, own }) =>
      source === 'outdated' && own ? { path, reason: reasonFor(path), source: own } : [],
    ),
    ...changes.flatMap(({ path, oldValueKept }) => (oldValueKept ? inFile(path, 'replaced') : [])),
  ]
}

/** Another install, or an editor, may have taken a key away while its question was open. */
function answersWithoutKey(file: FileToSync, decisions: readonly Decision[]): Parameter[] {
  const typed = (file.answers?.entries() ?? []).flatMap(([path, value]) =>
    typeof value === 'object' ? { path, value } : [],
  )
  const hasPlace = (key: Decision): boolean =>
    (key.source === 'answer' || key.isImposed || key.source === 'left out') && !isBlocked(file, key)
  const placed = pathSet(typed.length > 0 ? decisions.filter(hasPlace).map(({ path }) => path) : [])
  return typed.filter(({ path }) => !placed.has(path))
}

/** For a value that was typed or comes from a variable: the loader would take a password's percent signs for a reference. */
export function percentSignsIn({ settings, dist }: FilePair, path: Path, value: Node): Finding[] {
  if (!hasPercentReferences(settings) || dist.schema.at(path).secret) return []
  const text = textOf(value)
  const reference = strayPercentSigns(text)
  // Where it would be shown, it is likely meant as a reference.
  if (reference === undefined || (!isSecretKey(dist.schema, path) && maskCredentials(text).includes(reference)))
    return []
  const name = nameOf(settings, path)
  const cause = `load() reads the percent signs in "${name}" as a reference.`
  const fix = `If they are text, write "# @secret" above the key in ${dist.document.file}.`
  return [findingAt({ file: settings.file, name }, 'PERCENT_SIGNS', cause, fix)]
}

const hasPercentReferences = (settings: FileSettings): boolean => settings.references && !isDotenv(settings)

/** The names of the keys that stop a build. */
export function refusedNames({ findings }: { findings: readonly Finding[] }): Set<string | undefined> {
  return new Set(rate(findings, 'build').flatMap((finding) => (isError(finding) ? [finding.name] : [])))
}
