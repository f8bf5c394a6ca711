// Tells the owner once that a default has changed while they still have the old one, and takes the new one if they agree.
import { type Finding, findingAt } from '../../findings/finding'
import { afterEdits, type Edit } from '../../formats/editing/edit-tree'
import { pathSet } from '../../formats/path-map'
import { formatOf } from '../../formats/registry'
import {
  isVacant,
  leavesOf,
  type Mapping,
  type Node,
  nodeAt,
  type Parameter,
  type Path,
  sameValue,
  textOf,
} from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { checksumsOfDefaults, wasInDist } from '../../project/memory'
import { nameOf, parametersIn } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import { keyInDist, keyInFile } from '../../sync/problems'
import { checksum } from '../../system/checksum'
import { lazily } from '../../system/lazily'
import { displayValue, marksOf } from '../display'
import { type FileInBuild, repliesOn } from '../file'
import type { Extra, Offer, Plan } from '../plan'
import { hasLastDefault, lastDefaults, nodeChecksums } from '../remember'
import { hasNewDefaults } from './conditions'

const MAX_REMEMBERED_CHANGES = 500

/** A key that still has the earlier default, `own`. `value` is the new one. */
interface ChangedDefault extends Parameter {
  own: Node
  /** It is not required, generated or only a placeholder, so a person is offered it. */
  canBeTaken: boolean
  /** A single value has become a map, or a map a single value. `own` has the old form, and may be its owner's choice. */
  isReshaped?: boolean
}

export function changedDefaults(file: FileInBuild): Extra {
  const { dist } = file
  const isUntouched = lazily(() => hasLastDefault(file))
  const replies = repliesOn('new default', file)
  let undecided: ChangedDefault[] = []
  return {
    paths: replies.entries().map(([path]) => path),
    override({ path, own, inDist }) {
      // The value may have been edited while the question was open.
      if (
        !replies.get(path) ||
        file.isCancelled ||
        !own ||
        !inDist ||
        !leavesOf({ path, value: own.entry.value }).every(isUntouched())
      )
        return undefined
      return {
        source: 'answer',
        value: inDist.value,
        written: { document: dist.document, entry: inDist },
        isDefault: true,
      }
    },
    amend(plan) {
      if (!hasNewDefaults(file)) return {}
      const { changed, toldDefaults } = compareDefaults(file, plan)
      const isAsked = pathSet(plan.questions.map(({ path }) => path))
      undecided = changed.filter(({ path }) => !isAsked.has(path) && !file.answers?.has(path) && !replies.has(path))
      const offers = undecided.flatMap((each) => (each.canBeTaken ? questionOf(file, each) : []))
      return { offers: [...plan.offers, ...offers], toldDefaults }
    },
    remarks(plan) {
      const reshaped =
        file.occasion === 'check' ? reshapedKeys(file, plan.result) : undecided.filter(({ isReshaped }) => isReshaped)
      return [
        ...undecided.flatMap((changed) => (changed.isReshaped ? [] : aboutNewDefault(file, changed))),
        ...reshaped.map((changed) => aboutNewForm(file, changed)),
      ]
    },
  }
}

function compareDefaults(file: FileInBuild, plan: Plan): { changed: ChangedDefault[]; toldDefaults: string[] } {
  const { settings, dist, local, blanks } = file
  const last = lastDefaults(file)
  const [checksums, told, checksumOf] = [checksumsOfDefaults(last), new Set(last?.told), nodeChecksums()]
  // A default that is being taken counts as told too, so this looks at the values from before.
  const taken = plan.decisions.flatMap(({ path, own, isDefault }): Edit[] =>
    own && isDefault ? [{ kind: 'set', path, value: own.entry.value }] : [],
  )
  const values = afterEdits(plan.result, taken)
  const imposed = pathSet(plan.decisions.filter(({ isImposed }) => isImposed).map(({ path }) => path))
  const changed: ChangedDefault[] = []
  for (const { path, value } of local && last ? parametersIn(settings, dist.document.root) : []) {
    const name = checksum(nameOf(settings, path))
    const [old, now, own] = [checksums.get(name), checksumOf(value), nodeAt(values, path)]
    if (!own || old === now || old !== checksumOf(own) || sameValue(value, own) || imposed.covers(path)) continue
    const change = checksum(`${name} ${old} ${now}`)
    const canBeTaken =
      !isGenerated(value) && !dist.schema.at(path).required && !isPlaceholder(textOf(value)) && !blanks.has(path)
    if (!told.has(change) && !(isUnfilled(own) && isUnfilled(value))) changed.push({ path, value, own, canBeTaken })
    told.add(change)
  }
  for (const each of reshapedKeys(file, values)) {
    const change = checksum(`${nameOf(settings, each.path)} ${each.value.kind}`)
    if (!told.has(change) && !imposed.covers(each.path)) changed.push(each)
    told.add(change)
  }
  return { changed, toldDefaults: [...told].slice(-MAX_REMEMBERED_CHANGES) }
}

const isUnfilled = (node: Node): boolean =>
  node.kind === 'scalar' && (textOf(node) === '' || isPlaceholder(textOf(node)))

/** Keys whose value has the form that the dist file had, and no longer the one that it has. */
function reshapedKeys(file: FileInBuild, result: Mapping): ChangedDefault[] {
  const { settings, dist, local, blanks } = file
  const [wasKnown, isUntouched] = [lazily(() => wasInDist(lastDefaults(file))), lazily(() => hasLastDefault(file))]
  const hasKeys = (node: Node): boolean => node.kind === 'map' && node.entries.size > 0
  const visit = (path: Path, value: Node, own: Node): ChangedDefault[] => {
    if (value.kind === 'map' && own.kind === 'map')
      return [...value.entries.values()].flatMap((inner) => {
        const ownInner = own.entries.get(inner.key)?.value
        return ownInner ? visit([...path, inner.key], inner.value, ownInner) : []
      })
    if (hasKeys(value) === hasKeys(own) || isVacant(value) || isVacant(own)) return []
    const leaves = leavesOf({ path, value: own })
    if (!leaves.some((leaf) => wasKnown()(nameOf(settings, leaf.path)))) return []
    const needsAnswer = (leaf: Parameter): boolean =>
      isGenerated(leaf.value) ||
      dist.schema.at(leaf.path).required === true ||
      blanks.get(leaf.path)?.isWithheld === true
    const canBeTaken = leaves.every(isUntouched()) && !leavesOf({ path, value }).some(needsAnswer)
    return [{ path, value, own, canBeTaken, isReshaped: true }]
  }
  return local && !formatOf(settings).hasOnlyText ? visit([], dist.document.root, result) : []
}

function questionOf(file: FileInBuild, { path, value, own }: ChangedDefault): Offer {
  const { settings, dist } = file
  const shown = (node: Node): string => displayValue(marksOf(file), path, node)
  const about = { file: settings.file, name: nameOf(settings, path), help: dist.schema.help(path) }
  return {
    topic: 'new default',
    path,
    put: ({ offer }) => offer?.({ ...about, old: shown(own), now: shown(value) }) ?? 'later',
  }
}

function aboutNewDefault(file: FileInBuild, { path, value, canBeTaken }: ChangedDefault): Finding {
  const subject = keyInFile(file, path)
  const { name } = subject
  const cause = `"${name}" has a new default in ${keyInDist(file, path).file}, and you still have the old one.`
  const fix =
    canBeTaken || isGenerated(value)
      ? `To take it, run "params set ${name} --default".`
      : `To choose a value, run "params set ${name}".`
  return findingAt(subject, 'CHANGED_DEFAULT', cause, fix)
}

function aboutNewForm(file: FileInBuild, { path, value }: ChangedDefault): Finding {
  const subject = keyInFile(file, path)
  const [now, old] = value.kind === 'map' ? ['a map', 'a single value'] : ['a single value', 'a map']
  const cause = `"${subject.name}" is now ${now} in ${keyInDist(file, path).file}, and yours is still ${old}.`
  return findingAt(subject, 'CHANGED_FORM', cause, `Edit it, or run "params set ${subject.name} --default".`)
}
