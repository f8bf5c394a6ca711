// A secret whose value is committed is public. Masking errs on the side of hiding; this has to err the other way,
// since a production build may leave such a value out.

import { type Finding, findingAt, type Subject } from '../findings/finding'
import { type Node, type Path, scalarOf, textOf } from '../formats/tree'
import type { Annotations } from '../schema/annotations'
import { withoutPossibleReferences } from '../schema/references'
import { hasBrowserPrefix } from '../tools/frameworks'
import { isPlaceholder } from './placeholders'
import { maskCredentials } from './secrecy/mask'
import { wordsIn } from './secrecy/names'

const PASSWORD = /(?:^| )(?:\w*(?:secrets?|passwords?|passwd|passphrase|salt|pepper)|pass|pwd|pw)$/
const TOKEN =
  /(?:^| )\w*(?:token|apikey|privatekey|credentials)$|(?:api|secret|private|access|app|encrypt\w*|sign\w*|master|admin|auth|licen[cs]e|role|jwt|crypto|hash|server|client) keys?$/
/** Words that say which of several secrets it is. */
const WHICH_ONE = / ?\d+| (?:base|value|dev|prod|production|test|live|old|new|previous|primary|secondary)(?= |$)/g
const MAY_BE_SECRET = /(?:^| )(?:\w*keys?|secrets?|passwords?|tokens?|salt)(?: |$)/
const PLAIN_WORD = /^(?:|true|false|yes|no|on|off|null|none|0|1|include|omit|same-origin)$/i
const NAMES_SOMETHING_ELSE = /(?:^| )(?:ur[il]|path|file|name|id|arn|header|prefix|field|type|algo\w*|regexp?|pattern)$/

/** Whether a dist file's value is a secret, and not only a setting with such a word in its name. */
export function isSampleSecret(path: Path, value: Node, annotations: Annotations): boolean {
  const isSecretItem = (item: Node): boolean => item.kind === 'scalar' && isSampleSecret(path, item, annotations)
  if (value.kind === 'list') return value.items.length > 0 && value.items.every(isSecretItem)
  const written = textOf(value)
  const text = withoutPossibleReferences(written)
  if (annotations.public || value.tag !== undefined || PLAIN_WORD.test(text)) return false
  const hasCredentials = maskCredentials(text) !== text
  if (text !== written) return hasCredentials
  if (annotations.secret) return true
  const name = wordsIn(path.at(-1) ?? '')
    .join(' ')
    .replace(WHICH_ONE, '')
  if (isForBrowsers(name)) return false
  if (hasCredentials) return true
  // An address or a path to the secret.
  if (/^(?:[a-z][a-z+]*:\/\/|\.{0,2}\/)|\.(?:json|pem|key|p12|txt)$/.test(text) && !/^[\w+/]{30,}={0,2}$/.test(text))
    return false
  const isNumber = /^\d+(?:\.\d+)? ?[a-z]{0,7}$/i.test(text) && text.length < 12
  if (PASSWORD.test(name)) return true
  if (TOKEN.test(name)) return !isNumber
  // The name leaves it open, as in MAPS_KEY or SECRET_COOKIE, so the value decides.
  const looksLikeOne =
    isPlaceholder(text) ||
    /^(?=.*\d.*\d.*\d)(?=.*[a-z]\d)(?=.*\d[a-z])[\w+/=.:-]{16,}$|^sk[-_]|api[-_]?key$|secret$/i.test(text) ||
    text === path.at(-1)
  return looksLikeOne && MAY_BE_SECRET.test(name) && !NAMES_SOMETHING_ELSE.test(name)
}

/** For a value that its name would hide: `PARTITION_KEY=tenantId` is rather a word of the code. */
export function isPlainSetting(path: Path, text: string): boolean {
  const isWords = /^[A-Za-z][a-z]{0,15}(?:[A-Z_./:-][a-z]{1,15}){0,2}[_/:-]?$/.test(text)
  return isWords && !isSampleSecret(path, scalarOf(text), {})
}

/** Outside dev and test, a secret still has its committed value, or was left empty in place of that. */
export function sampleFinding(subject: Subject, state: 'sample' | 'empty', environment: string): Finding {
  if (state === 'empty') {
    const cause = `"${subject.name}" is left empty: its default is a committed sample, and the environment is "${environment}".`
    const fix =
      'Set a value of your own. If the app does without it, comment it out in a .env file, or make it null in any other.'
    return findingAt(subject, 'EMPTY_SECRET', cause, fix)
  }
  const cause = `"${subject.name}" still has the sample value that is committed, in the "${environment}" environment.`
  const fix = 'Set a value of your own. If it is not a secret, write "# @public" above its committed default.'
  return findingAt(subject, 'SAMPLE_SECRET', cause, fix)
}

/** By its prefix, or by a word such as those of STRIPE_PUBLISHABLE_KEY and captchaSiteKey. */
export function isForBrowsers(name: string): boolean {
  const asVariable = wordsIn(name).join('_').toUpperCase()
  return hasBrowserPrefix(asVariable) || /(?:^|_)(?:PUBLIC|PUBLISHABLE|ANON|SITE_KEY)(?:_|$)/.test(asVariable)
}
