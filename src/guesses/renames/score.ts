// How likely it is that a key which has left an example is the same setting as one which has arrived.

import { nearest } from '../../findings/suggest'
import { isPlaceholder } from '../placeholders'
import { wordsIn } from '../secrecy/names'
import type { ListedKey } from './listed'

/** A pair with fewer points is not offered. */
export const LIKELY_RENAME = 5

export interface CandidatePair {
  from: ListedKey
  to: ListedKey
  /** 2 if the new key stands just where the old one stood, and 1 if it is between the same neighbours. */
  place: number
}

/** They say what kind of value a key has, and not which setting it is. Those in one row mean the same. */
const KINDS = [
  'host hostname server address addr domain',
  'port',
  'url uri dsn endpoint string',
  'user username login',
  'password pass passwd pwd',
  'key apikey token secret',
  'id',
  'path dir directory folder file',
  'name',
  'email',
  'driver provider service transport connection mailer',
  'enable enabled',
].map((row) => row.split(' '))

/** Words that many unrelated keys share. */
const COMMON = new Set([...KINDS.flat(), ...'api app client next public private vite react nuxt access'.split(' ')])

/** Other words for the same thing. */
const SYNONYMS = new Map(
  Object.entries({ db: 'database', pg: 'postgres', smtp: 'mail', email: 'mail', sender: 'from', maximum: 'max' }),
)

const wordsOf = (name: string): string[] => wordsIn(name).map((word) => SYNONYMS.get(word) ?? word)

const isTelling = (word: string): boolean => !COMMON.has(word)

const kindOf = (name: string): number => KINDS.findIndex((row) => row.includes(wordsIn(name).at(-1) ?? ''))

/** `pass` is `password`, `retry` is `retries`, `ldap` is `adldap`, and a slip in a long word does not count. */
function isSameWord(one: string, other: string): boolean {
  const [short = '', long = ''] = [one, other].sort((a, b) => a.length - b.length)
  if (short.length < 4) return short === long
  const isSlip = short.length >= 7 && nearest(short, [long]) !== undefined
  return long.startsWith(short.replace(/y$/, '')) || (long.endsWith(short) && long.length <= short.length + 2) || isSlip
}

const lackedBy = (others: readonly string[], words: readonly string[]): string[] =>
  words.filter((word) => !others.some((other) => isSameWord(word, other)))

/** The words that the name loses and gains. The keys of a family have the same. */
export function changeOfName({ from, to }: CandidatePair): string {
  const [old, now] = [wordsOf(from.name), wordsOf(to.name)]
  return `${lackedBy(now, old).join(' ')} > ${lackedBy(old, now).join(' ')}`
}

/** What speaks for this pair alone. Its family adds to that. */
export function pointsOf({ from, to, place }: CandidatePair): number {
  const forDefault = pointsForDefault(from, to)
  const [oldKind, newKind] = [kindOf(from.name), kindOf(to.name)]
  const isOtherKind = oldKind >= 0 && newKind >= 0 && oldKind !== newKind
  const against = hasOtherSense(from.name, to.name) ? -8 : isOtherKind && forDefault <= 0 ? -5 : 0
  return place + pointsForName(from, to) + forDefault + pointsForComment(from, to) + against
}

const SENSES = [/^(?:disabled?|no|skip|hide)$/, /^(?:ms|millis\w*)$/, /^min(?:utes)?$/, /^hours$/, /^days$/, /^[kmg]b$/]

/** A switch that is turned round, or a number in another unit, would take the old value wrongly. */
function hasOtherSense(old: string, now: string): boolean {
  const countIn = (name: string, sense: RegExp): number => wordsIn(name).filter((word) => sense.test(word)).length
  return SENSES.some((sense) => countIn(old, sense) !== countIn(now, sense))
}

function pointsForName(from: ListedKey, to: ListedKey): number {
  const [old, now] = [wordsOf(from.name), wordsOf(to.name)]
  if (old.join('') === now.join('')) return 6
  const [lost, gained] = [lackedBy(now, old), lackedBy(old, now)]
  const shared = new Set(old.filter((word) => isTelling(word) && !lost.includes(word))).size
  const changed = [lost, gained].map((words) => words.filter(isTelling).length)
  const keepsItsKind = kindOf(from.name) >= 0 && kindOf(from.name) === kindOf(to.name)
  const keepsItsEnd = Number(keepsItsKind || isSameWord(old.at(-1) ?? '', now.at(-1) ?? ''))
  if (Math.max(...changed) === 0) return 4 + keepsItsEnd
  // A nested key that only moves to another map keeps a name that may tell enough by itself.
  const own = wordsOf(from.path.at(-1) ?? '')
  if (own.length > 1 && own.join() === wordsOf(to.path.at(-1) ?? '').join()) return own.some(isTelling) ? 5 : 3
  if (shared === 0) return keepsItsEnd
  return Math.min(...changed) === 0 ? 3 + keepsItsEnd : Math.min(shared, 2) + keepsItsEnd
}

const isEmpty = (value: string): boolean => /^(?:|null|\[\]|\{\})$/.test(value) || isPlaceholder(value)

function pointsForDefault({ value: old }: ListedKey, { value: now }: ListedKey): number {
  if (isEmpty(old) || isEmpty(now)) return 0
  // The rarer a default, the more it tells.
  const byRarity = [/^(?:true|false|\d)$/i, /^(?:\d+|localhost|127\.0\.0\.1)$/, /^.{1,15}$/, /./]
  if (old === now) return 1 + byRarity.findIndex((sort) => sort.test(old))
  const sortOf = (value: string): number =>
    [/^(?:true|false)$/i, /^\d+$/, /^\[/, /:\/\//].findIndex((sort) => sort.test(value))
  return sortOf(old) === sortOf(now) ? 0 : -3
}

function pointsForComment(from: ListedKey, to: ListedKey): number {
  const [old = [], now = []] = [from, to].map(({ name, comment }) => [
    ...new Set(wordsIn(comment.replaceAll(name, ''))),
  ])
  const shared = old.filter((word) => now.includes(word)).length
  if (shared === 0) return 0
  const likeness = shared / Math.max(old.length, now.length)
  return likeness === 1 && shared > 1 ? 3 : likeness >= 0.8 ? 2 : likeness >= 0.5 ? 1 : 0
}
