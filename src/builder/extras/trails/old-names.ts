// A renamed key's old name may still be in use: in a reference, which would keep the old value for ever, and in a file
// such as .env.local, which has no example of its own.
import { editDocument, reparsed } from '../../../formats/edit-document'
import { afterEdits, type Edit } from '../../../formats/editing/edit-tree'
import { formatOf, isDotenv, optionsOf } from '../../../formats/registry'
import { applySplices } from '../../../formats/text/splices'
import { type Document, entryAt, leavesOf } from '../../../formats/tree'
import { pathInPackage } from '../../../project/file-settings'
import type { FileAndName, Trail } from '../../../project/memory'
import { findName, nameOf } from '../../../project/names'
import { findMoves } from '../../../sync/rename-map'
import { decide } from '../../../sync/sync'
import { trackedFiles } from '../../../system/git-state'
import { fs, path } from '../../../system/node'
import { isWritable } from '../../../system/read'
import { type FileInBuild, openFile } from '../../file'
import { oldNameFinding, settledNames } from '../../former-names'
import { type Draft, type Extra, NO_EFFECTS, type Plan, planFile } from '../../plan'
import { trails, trailsInForce } from './trails'

export function oldNamesInUse(file: FileInBuild): Extra {
  return {
    amend(plan) {
      const presentNames = presentNamesIn(file, plan.trails)
      return { ...withNewReferences(file, plan, settledNames(file, presentNames, plan.result)), presentNames }
    },
    otherFiles: (plan) =>
      plan.presentNames.size > 0 && !file.isCancelled
        ? file.overrides().flatMap((local) => draftOverride(file, plan, local))
        : [],
  }
}

function presentNamesIn(file: FileInBuild, newTrails: readonly Trail[]): Map<string, string> {
  const { settings, dist, remembered } = file
  const [own, options] = [pathInPackage(settings), optionsOf(dist.document)]
  const isKey = ([owner, name]: FileAndName): boolean =>
    owner === own && (findName(settings, dist.document.root, name) !== undefined || options.has(name))
  return new Map(
    trailsInForce(file, [...remembered.trails, ...newTrails], isKey).flatMap(({ trail, here }) =>
      trail.filter((place) => place[0] === own && !isKey(place)).map(([, name]) => [name, here[1]] as const),
    ),
  )
}

/** `names` gives the present name for each old one. */
function withNewReferences(file: FileInBuild, plan: Plan, names: ReadonlyMap<string, string>): Plan {
  const { settings, dist, local, isCancelled } = file
  if (!local || names.size === 0 || isCancelled || !(isDotenv(settings) || settings.references)) return plan
  const pathsAfter = new Map(leavesOf({ path: [], value: plan.result }).map(({ path, value }) => [value, path]))
  const changed = leavesOf({ path: [], value: local.root }).flatMap(({ path: oldPath, value }) => {
    const [entry, path] = [entryAt(local.root, oldPath), pathsAfter.get(value)]
    // In a secret of a YAML or JSON file, percent signs are text.
    if (!entry || !path || (!isDotenv(settings) && dist.schema.at(path).secret)) return []
    const splices = formatOf(local)
      .referencesIn({ document: local, entry })
      .flatMap(({ name, start }) => {
        const text = names.get(name)
        // Its owner may have written NEW=${OLD}.
        return text === undefined || text === nameOf(settings, path) ? [] : { start, end: start + name.length, text }
      })
    return splices.length > 0 ? { oldPath, path, splices } : []
  })
  const splices = changed.flatMap((each) => each.splices)
  const document = splices.length > 0 && reparsed(local, applySplices(local.text, splices))
  if (!document) return plan
  const edits = changed.flatMap(({ oldPath, path }): Edit[] => {
    const entry = entryAt(document.root, oldPath)
    return entry ? [{ kind: 'set', path, value: entry.value, source: { document, entry } }] : []
  })
  return {
    ...plan,
    edits: [...plan.edits, ...edits],
    changes: plan.changes.concat(edits.map(({ path }) => ({ action: 'set', path, source: 'reference' }))),
    result: afterEdits(plan.result, edits),
  }
}

/** The old names stay in such a file, for the branches that still use them. */
function draftOverride(main: FileInBuild, mainPlan: Plan, local: Document): Draft[] {
  const { checkout } = main
  const renameMap = [...mainPlan.presentNames].flatMap(([old, name]): [string, string][] =>
    local.root.entries.has(old) ? [[name, old]] : [],
  )
  const settings = {
    ...main.settings,
    file: local.file,
    keepOutdated: true,
    renameMap,
    envMap: [],
    envPrefix: undefined,
  }
  // A trail that leads through other files dates from a time when this one had an entry.
  const ownTrails = main.remembered.trails.filter((trail) =>
    trail.every(([owner]) => owner === pathInPackage(settings)),
  )
  const file = {
    ...openFile(checkout, { settings, dist: main.dist, local }),
    remembered: { trails: ownTrails },
    shelf: main.shelf,
  }
  // Only the keys that a value moves to are decided, since the file is to get none of the dist file's others.
  const extras = [trails(file)]
  const moved = planFile(file, extras, decide(file, [], findMoves(file, extras), extras))
  const plan = withNewReferences(file, moved, settledNames(main, mainPlan.presentNames, mainPlan.result))
  if (plan.edits.length + plan.trails.length === 0) return []

  const draft = { file, plan, extras, before: checkout.text(local.file), isOverride: true }
  if (isOursToChange(checkout.root, local.file)) {
    const text = plan.edits.length > 0 ? editDocument(local, plan.edits).text : undefined
    return [{ ...draft, text, toRemember: { name: pathInPackage(settings), trails: plan.trails } }]
  }
  const findings = plan.changes.map((change) => oldNameFinding(local.file, change, 'Change it in that file.'))
  const onlyNamed = { ...draft, plan: { ...plan, ...NO_EFFECTS, findings }, text: undefined, toRemember: undefined }
  return findings.length > 0 ? [onlyNamed] : []
}

/** A file that git tracks is the team's to change, and a link may be shared with other checkouts. */
function isOursToChange(root: string, file: string): boolean {
  const isLink = fs.lstatSync(path.resolve(root, file), { throwIfNoEntry: false })?.isSymbolicLink()
  return !isLink && isWritable(root, file) && trackedFiles(root, [file]).length === 0
}
