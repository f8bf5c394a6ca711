// What `init` may copy from a local file into a committed one. It is an allow-list: in doubt, a value stays out.
import type { Path } from '../../formats/tree'
import { isOnlyReferences, replaceCertainReferences } from '../../schema/references'
import { isRandom } from './mask'
import { wordsIn } from './names'

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().replace(/\s+/g, '|')})$`, 'i')

/** These values are harmless under any name. */
const EVIDENT = [
  anyOf(`true false yes no on off enabled disabled null none auto default all ~ \\* dev development test testing staging prod
    production local trace debug verbose info notice warn warning error fatal silent json text pretty console stdout stderr file
    memory sync http https tcp tls ssl smtp sendmail log mysql mariadb postgres postgresql pgsql sqlite mongodb redis s3
    pdo_[a-z]+ utf-?8 utf8mb4 utc strict lax [hre]s(?:256|384|512)`),
  /^-?\d{1,3}(?:\.\d{1,3}){0,3}$/,
  /^\d{1,6} ?(?:ms|s|m|h|d|[kmg]i?b?|(?:second|minute|hour|day)s?)$/i,
  /^(?:localhost|\d{1,3}(?:\.\d{1,3}){3}|\[?::1?\]?)(?::\d{1,5})?$/,
  /^[a-z]{2}(?:[-_][A-Z]{2})?$|^[A-Z][a-z]+\/[A-Z][a-z_A-Z]+$|^[a-z]{2}-[a-z]+-\d$|^#[\da-f]{3,6}$/,
  /^(?:[\d*/,-]{1,12} ){4,5}[\d*/,-]{1,12}$/,
  /^(?:\.{1,2}|~)?(?:\/\.?[a-z][a-z_.-]{0,30}\d{0,2})+\/?$|^\.?\/$/,
]

/** These are harmless under a name that ends in one of the words. For the first row, the word may stand anywhere. */
const BY_NAME: [words: RegExp, values: RegExp][] = [
  [
    anyOf(
      'port timeout ttl interval delay limit max min size count length retries workers pool age ms seconds minutes days rate width height concurrency',
    ),
    /^\d{1,10}$/,
  ],
  [
    anyOf('host hosts hostname server domain domains origin origins addr address bind'),
    /^[a-z][a-z\d_-]{0,40}(?:\.[a-z\d-]{1,40}){0,6}(?::\d{1,5})?$/,
  ],
  [anyOf('header'), /^[A-Za-z]{1,13}(?:-[A-Za-z]{1,13}){0,3}$/],
  [anyOf('mail email from to sender'), /^[a-z][\w.+-]{0,30}@[a-z\d.-]+$/],
  [anyOf('path dir directory folder file root'), /^(?:[A-Z]:)?[\w./\\-]{1,80}$/],
  [
    anyOf(`name title label issuer audience user username database db schema table queue channel topic bucket prefix namespace region zone env
      environment stage mode level driver adapter dialect engine provider transport type format locale language lang currency
      timezone tz theme model version charset encoding protocol scheme connection feature features`),
    /^[A-Za-z]{1,20}(?:[ _./:-](?:[A-Za-z]{1,20}|\d{1,2}[a-z]?)){0,5}[_:/-]?$|^v?\d[\d.-]{0,9}$/,
  ],
]

const URL = /^([a-z][\w+.:-]{0,30}:\/\/)(?:([^:@/]*)(?::([^@]*))?@)?([\w.,:[\]-]*)([^?#]*)(?:\?([^#]*))?$/

/** For a value that is not known to be a secret. */
export function isHarmless(path: Path, written: string): boolean {
  if (written.length > 300) return false
  if (isOnlyReferences(written)) return true
  const text = replaceCertainReferences(written, 'ref')
  const words = wordsIn(path.findLast((key) => !/^\d+$/.test(key)) ?? '')
  const isItem = (item: string): boolean =>
    EVIDENT.some((shape) => shape.test(item)) ||
    isHarmlessUrl(item) ||
    (text !== written && /^ref(?:\/[a-z_.-]*)+$/.test(item)) ||
    BY_NAME.some(
      ([name, shape], index) =>
        (index === 0 ? words : words.slice(-1)).some((word) => name.test(word)) && shape.test(item),
    )
  return !isRandom(text) && (isItem(text) || text.split(/, ?/).every(isItem))
}

export function isHarmlessUrl(url: string): boolean {
  const [whole, , user = '', password = '', host = '', path = '', query] = URL.exec(url) ?? []
  const settings = query?.split('&').map((pair) => pair.split('=')) ?? []
  return (
    whole !== undefined &&
    /^[a-z_]{0,16}$/.test(user) &&
    /^(?:ref)?$/.test(password) &&
    !host.split('.').some(isRandom) &&
    /^(?:\/(?:[a-z._-]{0,24}|v?\d{1,2}|oauth2))*$/.test(path) &&
    // Whoever has such an address may post to it.
    !(/hook|ntfy|ping/.test(host) && path.length > 1) &&
    settings.every(([name = '', value = '']) =>
      /^(?:ssl|schema|charset|server|connect|pool|retry|w$|replica|authSource)/i.test(name)
        ? /^[\w.-]{0,16}$/.test(value)
        : !/secret|pass|token|key/i.test(name) && isHarmless([name], value),
    )
  )
}
