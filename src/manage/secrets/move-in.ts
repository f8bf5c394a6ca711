// Moves values from a .env file into the vault. They leave the file only once the vault is written and has been read back.

import { shelvingWrites } from '../../builder/shelf'
import { didYouMean } from '../../findings/suggest'
import { definitionsIn } from '../../formats/dotenv/expand'
import { readAsDotenvDoes } from '../../formats/dotenv/other-reader'
import { type DotenvDocument, parseDotenvDocument } from '../../formats/dotenv/read'
import { editDocument } from '../../formats/edit-document'
import type { Edit } from '../../formats/editing/edit-tree'
import { leadOf } from '../../formats/text/comments'
import { lineEnd } from '../../formats/text/lines'
import { bytesFor, readText, type TextFile } from '../../formats/text/text-file'
import { type Document, type Entry, type Located, scalarOf, textOf } from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { isForBrowsers, isPlainSetting } from '../../guesses/samples'
import { marksIn } from '../../guesses/secrecy/marks'
import { masked } from '../../guesses/secrecy/mask'
import { selfIgnoringFolder } from '../../project/memory'
import type { Project } from '../../project/project'
import { asksToGenerate } from '../../schema/generated'
import { isOnlyReferences } from '../../schema/references'
import { Schema } from '../../schema/schema'
import { holdsValue } from '../../secrets/every-secret'
import { keyForMovedCopies, movedCopies } from '../../secrets/moved'
import { isValidName } from '../../secrets/names'
import type { Vault } from '../../secrets/vault'
import { planSet, type VaultChange } from '../../secrets/write/change'
import { sealedAll, secretWrite } from '../../secrets/write/files'
import { ifPossible, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { statOf } from '../../system/read'
import { isDotenvxText } from '../../tools/dotenvx'
import { committedDefaults } from '../../variables/committed-defaults'
import type { Variables } from '../../variables/variables'
import { variablesOf } from './choose-vault'
import { sealedCopies } from './save'

const NEEDED_FIRST = /^(?:APP_ENV|NODE_ENV|APP_RUNTIME_ENV|PARAMS_IDENTITY|(?:PARAMS|SYMFONY)_DECRYPTION_SECRET)$/

interface Move {
  file: string
  document: DotenvDocument
  /** The lines that are to move. */
  entries: Entry[]
  variables: Variables
  dists: Document[]
}

/** Of the named values, or else of all that look like secrets. */
export function readMove(project: Project, env: string | undefined, file: string, names: readonly string[]): Move {
  const variables = variablesOf(project.root, env)
  const { document } = readDotenv(project.root, file)
  const dists = committedDefaults(variables, project)
  const entries =
    names.length > 0 ? [...new Set(names)].map((name) => entryNamed(document, name)) : secretsIn(document, dists)
  return { file, document, entries, variables, dists }
}

/** The vault has the `values` afterwards. For each of the others, a sentence says why it is `staying`. */
export function planMoveIn(
  vault: Vault,
  { file, document, entries, variables }: Move,
  replaces: boolean,
): VaultChange & { values: Map<string, Buffer>; staying: string[] } {
  const expander = variables.expanderOver([...variables.cascade.definitions, ...definitionsIn(document)])
  const nameIsTaken = `the ${vault.place.environment} vault has that name already. To replace its value, add --force`
  const values = new Map<string, Buffer>()
  const staying: string[] = []
  for (const entry of entries) {
    const { key } = entry
    const value = Buffer.from(textOf(entry.value))
    const expanded = ifPossible(() => expander.fileValueOf(key))
    const isTaken = vault.has(key) && !holdsValue(vault, key, value) && !replaces
    const reason = reasonToStay(document, entry, expanded) ?? (isTaken && nameIsTaken)
    if (reason) staying.push(`${key} stays in ${file}: ${reason}.`)
    else values.set(key, value)
  }
  const fresh = new Map([...values].filter(([name, value]) => !holdsValue(vault, name, value)))
  return { ...planSet(vault, fresh), values, staying }
}

/** A line is `shelved` unless its value opens here, and dotenv reads the line as we do. */
export function planRemovalFromFile(
  vault: Vault,
  move: Move,
  values: ReadonlyMap<string, Buffer>,
): VaultChange & { moved: string[]; shelved: string[] } {
  const { root } = vault.place
  const { file } = move
  const { document, encoding } = readDotenv(root, file)
  const entries = [...document.root.entries.values()].filter(
    ({ key, value }) => values.get(key)?.toString() === textOf(value),
  )
  if (entries.length === 0) return { writes: [], moved: [], shelved: [] }
  const isReadBack = ({ key, value, valueStart }: Entry): boolean =>
    readAsDotenvDoes(document.text, valueStart) === textOf(value) && holdsValue(vault, key, values.get(key) as Buffer)
  const moved = entries.map(({ key }) => key)
  const shelved = entries.filter((entry) => !isReadBack(entry)).map(({ key }) => key)
  const edits = entries.map(
    (entry): Edit =>
      staysEmpty({ document, entry }, move)
        ? { kind: 'set', path: [entry.key], value: scalarOf('') }
        : { kind: 'remove', path: [entry.key] },
  )
  const content = bytesFor(file, editDocument(document, edits).text, encoding).bytes
  const lines = document.root.written.filter(({ key }) => shelved.includes(key)).map((entry) => ({ document, entry }))
  const [copies, publicKey] = [movedCopies(vault.place), keyForMovedCopies(vault) as Buffer]
  const writes = [
    ...(lines.length > 0 ? shelvingWrites(root, lines, 'replaced') : [selfIgnoringFolder('.')]),
    ...sealedCopies(copies, moved, 'moved-'),
    ...moved.map((name) =>
      secretWrite(copies, name, sealedAll(vault, [{ value: values.get(name) as Buffer }], publicKey)),
    ),
    { name: file, content },
  ]
  return { writes, moved, shelved }
}

/** The vault stands in for an empty value, which keeps a comment in its place and a default out. */
function staysEmpty({ document, entry }: Located, { file, variables, dists }: Move): boolean {
  const { root } = variables.files
  return (
    dists.some((dist) => dist.root.entries.has(entry.key)) ||
    leadOf(document, entry).lines.length > 0 ||
    document.text.slice(entry.end, lineEnd(document.text, entry.end)).trim() !== '' ||
    variables
      .definitionsOf(entry.key)
      .some((line) => path.resolve(root, line.place().file) !== path.resolve(root, file))
  )
}

/** Not a blank, nor what a dist file has made public already. */
function secretsIn(document: DotenvDocument, dists: readonly Document[]): Entry[] {
  const markOf = marksIn([new Schema(dists), new Schema([document])], [document])
  return [...document.root.entries.values()].filter(({ key, value }) => {
    const text = textOf(value)
    const isSample = dists.some(({ root }) => textOf(root.entries.get(key)?.value) === text)
    if (text === '' || isPlaceholder(text) || isSample || isOnlyReferences(text)) return false
    if (markOf([key]) === 'secret' || isDotenvxText(text)) return true
    return masked(text, [key], markOf) !== text && !isForBrowsers(key) && !isPlainSetting([key], text)
  })
}

/** `expanded` is what the app gets from this line. */
function reasonToStay(
  { root }: DotenvDocument,
  { key, value }: Entry,
  expanded: string | undefined,
): string | undefined {
  const text = textOf(value)
  if (isDotenvxText(text)) return 'dotenvx has encrypted it. Run "dotenvx decrypt" first'
  if (!isValidName(key)) return 'the name of a secret has only letters, digits and _'
  if (NEEDED_FIRST.test(key)) return 'it is needed before a vault can be opened'
  if (root.written.filter((other) => other.key === key).length > 1) return 'it is given twice. Delete one line'
  if (text === '' || asksToGenerate(text)) return 'it has no value yet'
  return expanded === text ? undefined : 'it refers to another variable, which a secret cannot'
}

function entryNamed({ root, file }: DotenvDocument, name: string): Entry {
  const entry = root.entries.get(name)
  if (entry) return entry
  // It may be a mistyped NAME=value.
  const shown = /^[\w.-]+$/.test(name) ? name : 'such name'
  throw new ParamsError('MISSING_VARIABLE', `it has no ${shown}.${didYouMean(name, root.entries.keys())}`, { file })
}

function readDotenv(root: string, file: string): { document: DotenvDocument; encoding: TextFile['encoding'] } {
  const found = statOf(root, file)?.isFile() ? readText(root, file) : undefined
  if (found) return { document: parseDotenvDocument(found.text, file), encoding: found.encoding }
  throw new ParamsError('NOT_A_FILE', 'there is no such file. Give the path of a .env file.', { file })
}
