// `params set`: one value of one local file.

import type { Checkout } from '../checkout/checkout'
import { supplierBeside } from '../checkout/suppliers'
import { type Finding, findingAt, someOf } from '../findings/finding'
import { didYouMean } from '../findings/suggest'
import { editDocument } from '../formats/edit-document'
import type { Edit } from '../formats/editing/edit-tree'
import { formatOf, formatOfName, isDotenv, optionsOf } from '../formats/registry'
import {
  type Document,
  entryAt,
  leavesOf,
  type Node,
  nodeAt,
  type Path,
  pathId,
  sameValue,
  scalarOf,
  valueInTheWay,
} from '../formats/tree'
import { isSecretKey } from '../guesses/secrecy/marks'
import { isSameEnvironment } from '../project/environment-names'
import { type FileSettings, fromHome, pathInPackage } from '../project/file-settings'
import type { FileAndName, Trail } from '../project/memory'
import { findName, nameOf } from '../project/names'
import { isGenerated } from '../schema/generated'
import { readTyped, type Typed } from '../schema/typed-text'
import type { FilePair } from '../sync/decision'
import { bindingsOf } from '../sync/env-map'
import { ifPossible, ParamsError } from '../system/errors'
import { environmentOfFile } from '../variables/dotenv-files'
import { percentSignsIn } from './effects'
import { anyScopeOf, inFile, renamedCopy } from './found'
import { secretFiller } from './generate'
import type { FileUpdate } from './plan'
import { readDist } from './read-dist'
import type { Shelving } from './shelf'

/** The key that is to be set. */
export interface SetTarget extends FilePair {
  /** It has no text if the file does not exist. */
  local: Document
  path: Path
}

/** The one file that has the name: in its dist file, or else as a key of the owner's own. */
export function findTarget(checkout: Checkout, files: readonly FileSettings[], name: string): SetTarget {
  const read = files.flatMap((settings) => {
    const dist = readDist(checkout, settings, { ifPresent: files.length > 1 })
    if (typeof dist === 'string') return []
    const { file, format } = settings
    const text = checkout.text(file)?.text ?? ''
    const local = checkout.parse(format, /\S/.test(text) || !formatOf(settings).alwaysInBraces ? text : '{\n}\n', file)
    return { settings, dist, local }
  })
  const where = (find: (file: Omit<SetTarget, 'path'>) => Path | undefined): SetTarget[] =>
    read.flatMap((file) => {
      const path = find(file)
      return path ? { ...file, path } : []
    })
  const declared = where(({ settings, dist: { document } }) =>
    optionsOf(document).has(name) ? [name] : findName(settings, document.root, name),
  )
  const found = declared.length > 0 ? declared : where(({ settings, local }) => findName(settings, local.root, name))
  const [target, ...others] = found.length > 1 ? filesOfEnvironment(found, checkout.env) : found
  if (target && others.length === 0) return target
  if (target) {
    const names = found.map(({ settings }) => settings.file).join(' and ')
    throw new ParamsError('AMBIGUOUS_PARAMETER', `"${name}" is in ${names}. Choose one with --file.`)
  }
  const known = read.flatMap(({ settings, dist }) =>
    leavesOf({ path: [], value: dist.document.root }).map(({ path }) => nameOf(settings, path)),
  )
  // NAME=value in one word is an easy slip, and the value may be a secret.
  const cause = name.includes('=')
    ? 'Put a space between NAME and VALUE, not "=".'
    : `There is no "${name}" in ${someOf(read.map(({ dist }) => dist.document.file)) || 'this project'}.${didYouMean(name, known) || ' Add it there first.'}`
  throw new ParamsError('UNKNOWN_PARAMETER', cause)
}

/** Of several files that have the name, chooses `.env.test` with `--env test`, and otherwise `.env`. */
function filesOfEnvironment(targets: readonly SetTarget[], env: string | undefined): readonly SetTarget[] {
  const environmentOf = ({ settings }: SetTarget): string | undefined => environmentOfFile(settings.file)
  const own = targets.filter((target) => env !== undefined && isSameEnvironment(env, environmentOf(target) ?? ''))
  const general = targets.filter((target) => environmentOf(target) === undefined)
  return own.length > 0 ? own : general.length > 0 ? general : targets
}

export function readSetValue({ settings, dist, path }: SetTarget, text: string): Typed {
  const distValue = nodeAt(dist.document.root, path)
  // A password of digits is a text.
  const { hasOnlyText } = formatOf(settings)
  const isText =
    !hasOnlyText &&
    isSecretKey(dist.schema, path) &&
    distValue?.kind === 'scalar' &&
    (distValue.value === null || typeof distValue.value === 'string')
  const annotations = { ...(isText && text !== '~' && { type: 'string' as const }), ...dist.schema.at(path) }
  return readTyped(text, { hasOnlyText, annotations, distValue })
}

/** `value` is undefined for the dist file's default. */
export function updateForSet(
  checkout: Checkout,
  { settings, dist, local, path }: SetTarget,
  value: Node | undefined,
): FileUpdate {
  const { file } = settings
  const name = nameOf(settings, path)
  const holder = valueInTheWay(local.root, path)
  if (holder)
    throw new ParamsError(
      'NOT_A_MAP',
      `"${nameOf(settings, holder)}" is not a map here, so it cannot hold "${name}". Edit the file.`,
      { file },
    )
  const [inDist, own] = [entryAt(dist.document.root, path), entryAt(local.root, path)]
  if (!value && (!inDist || (dist.schema.at(path).required && !isGenerated(inDist.value))))
    throw new ParamsError('MISSING_VALUE', `"${name}" has no default. Give a value.`)
  const fill = secretFiller(dist.document)
  const arrival = own ? undefined : arrivalOf({ settings, dist, local, path })
  const edits: Edit[] = [
    ...(arrival ? [arrival, ...fill(arrival.value, arrival.path)] : []),
    ...(inDist && !value
      ? [
          { kind: 'set', path, value: inDist.value, source: { document: dist.document, entry: inDist } } as const,
          ...fill(inDist.value, path),
        ]
      : [{ kind: 'set', path, value: value ?? scalarOf(null) } as const]),
  ]
  const edited = editDocument(local, edits)
  const isSame = own !== undefined && sameValue(own.value, nodeAt(edited.root, path))
  const { trails, copies } = putNameInForce(checkout, settings, name)
  const replaced: Shelving[] =
    own && !isSame && !isUnset(own.value) ? [{ path, reason: 'replaced', source: { document: local, entry: own } }] : []
  const pair = { settings, dist, local }
  return {
    file: pair,
    plan: {
      edits,
      changes: isSame ? [] : [{ action: own ? 'set' : 'add', path, source: value ? 'answer' : 'default' }],
      findings: value ? percentSignsIn(pair, path, value) : [],
      shelve: [...replaced, ...copies],
      unshelve: [],
    },
    before: checkout.text(file),
    text: isSame ? undefined : edited.text,
    toRemember: trails.length > 0 ? { name: pathInPackage(settings), trails } : undefined,
  }
}

/**
 * After a branch switch with no build, the value's name on the other branch still counts as the one in force, and the
 * next build would copy that over what is set now. This makes the given name the one in force.
 */
function putNameInForce(
  checkout: Checkout,
  { home, file, ...scope }: FileSettings,
  name: string,
): { trails: Trail[]; copies: Shelving[] } {
  const own = pathInPackage({ home, file })
  const isHere = ([owner, other]: FileAndName): boolean => owner === own && other === name
  const trail = checkout.memory(home).trails.find((each) => each.slice(0, -1).some(isHere))
  if (!trail) return { trails: [], copies: [] }
  const [owner = '', other = ''] = trail.at(-1) ?? []
  const holder = ifPossible(() => {
    const path = fromHome(home, owner)
    return checkout.document(path, owner === own ? scope.format : formatOfName(owner))
  })
  const found = inFile(owner === own ? scope : anyScopeOf(holder), holder, other)
  return {
    trails: [[...trail.filter((place) => !isHere(place)), [own, name]]],
    copies: found ? [renamedCopy(found, owner)] : [],
  }
}

const isUnset = (node: Node): boolean => node.kind === 'scalar' && (node.value ?? '') === ''

/** A key that the file lacks comes with its comment; a map that is one value comes whole. */
function arrivalOf({ settings, dist: { document }, local, path }: SetTarget): (Edit & { kind: 'set' }) | undefined {
  const parameter = settings.recursive ? path : path.slice(0, settings.parameterKeys ? 2 : 1)
  const start = entryAt(local.root, parameter) ? path : parameter
  const entry = entryAt(document.root, start)
  return entry && { kind: 'set', path: start, value: entry.value, source: { document, entry } }
}

/** Why a value that was just set is not the one in force, or is in force over a secret. */
export function overruledFindings(
  checkout: Checkout,
  { settings, dist: { document }, local, path }: SetTarget,
): Finding[] {
  const name = nameOf(settings, path)
  const bound = bindingsOf({ settings, dist: document.root, local: local.root })
    .filter((binding) => pathId(binding.path) === pathId(path))
    .map(({ variable }) => variable)
  const say = (cause: string): Finding[] => [findingAt({ file: settings.file, name }, 'OVERRULED', cause)]
  const { env } = checkout
  const own = formatOf(settings).variableOf(path)
  const isShared =
    env !== undefined &&
    !isSameEnvironment('dev', env) &&
    isDotenv(settings) &&
    environmentOfFile(settings.file) === undefined
  if (isShared)
    return say(`this file serves every environment. For "${env}" alone, put ${name} into .env.${env}.local instead.`)
  for (const variable of own === undefined ? bound : [own, ...bound]) {
    const supplier = supplierBeside(checkout, settings, variable)
    if (!supplier || (supplier.isEmpty && own === undefined)) continue
    if (supplier.kind === 'vault' && supplier.wouldBeHidden)
      return say(`this value hides the secret ${name} of ${supplier.place}.`)
    if (supplier.beatsEmpty) return say(`${variable} is also set in ${supplier.place}, which wins over this file.`)
  }
  return []
}
