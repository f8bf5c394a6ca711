// Pure: which values of a .env file can go into the vault.
import type { DotenvDocument } from '../formats/dotenv/read'
import { type Document, type Entry, textOf } from '../formats/tree'
import { isPlaceholder } from '../guesses/placeholders'
import { isForBrowsers, isPlainSetting } from '../guesses/samples'
import { marksIn } from '../guesses/secrecy/marks'
import { masked } from '../guesses/secrecy/mask'
import { asksToGenerate } from '../schema/generated'
import { isOnlyReferences } from '../schema/references'
import { Schema } from '../schema/schema'
import { isValidName } from '../secrets/names'
import { isDotenvxText } from './dotenvx'

const NEEDED_FIRST = /^(?:APP_ENV|NODE_ENV|APP_RUNTIME_ENV|PARAMS_IDENTITY|(?:PARAMS|SYMFONY)_DECRYPTION_SECRET)$/

/** Not a blank, nor what a dist file has made public already. */
export function secretsIn(document: DotenvDocument, dists: readonly Document[]): Entry[] {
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
export function reasonToStay(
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
