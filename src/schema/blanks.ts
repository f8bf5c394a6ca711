// Defaults that are plainly there to be replaced, and secrets that an app makes up for itself.

import type { RandomHex } from './generated'
import { wordsIn } from './secret-names'

const BLANKS = [
  /<[^<>@=/!?]{2,60}>/,
  /[[{](?:your|insert|enter|replace)[^\]}]*[\]}]/i,
  /^(?:\S*[^a-z\s])?your(?:[-_]|(?:api|secret|pass|token|key|client|user))/i,
  /^(?:your|(?:enter|insert|put|paste|add) (?:in )?your) [\w ]*(?:key|token|secret|password|id|url|here)$/i,
  /(?:change|replace)[-_ ]?(?:me|this|it|with)(?![a-z])|Change(?:Me|This|It)/i,
  /to[-_ ]?be[-_ ]?(?:changed|modified|replaced|set|filled)|fill[-_ ]?(?:me|this|in)(?![a-z])/i,
  /^(?:random[-_](?:string|secret|key|value)|todo|tbd|fixme|required|placeholder|x{3})$|^\S+[-_](?:here|placeholder)$|^generate[-_ ](?:a|me|new|your|with)(?![a-z])/i,
  /^\S*(?:x{4}|[-_:/]x{3}(?![a-z])|\*{3}|\.{3}$)/i,
]
const MAX_BLANK_LENGTH = 300

/** `changeme`, `<TOKEN>`, `sk-xxxx`. A mock value that works in development is none. */
export function isBlank(text: string): boolean {
  const isMarkup = /<\/|\/>|<br>|\(\?</.test(text)
  // "Loading..." is a label.
  return (
    text.length <= MAX_BLANK_LENGTH &&
    !isMarkup &&
    !/^[A-Z][a-z]+\.{3}$/.test(text) &&
    BLANKS.some((blank) => blank.test(text))
  )
}

const OWN_WORDS = new Set(
  `access admin app auth base better confirm cookie cron crypto csrf data email encrypt encryption file forgot hash internal
  jwt key keys link login magic next nextauth nuxt password payload preview refresh reset revalidate revalidation secondary
  secret secrets session sign signing store token tokens utils verification`.split(/\s+/),
)

/** Any random text will do for it. One word of another kind, as in GITHUB_APP_SECRET, means that a service hands it out. */
export function isSelfMade(name: string, hints: string): boolean {
  const words = wordsIn(name)
  const last = words.at(-1) ?? ''
  if (!/^(?:secrets?|keys?|salt|pepper|base|password|token)$/.test(last)) return false
  if (last === 'salt' || last === 'pepper') return true
  if (/openssl rand|(?<![a-z])random(?:ly)?(?![a-z])/i.test(hints) && !words.includes('api')) return true
  if (!words.every((word) => OWN_WORDS.has(word)) || words.join(' ').includes('access key')) return false
  const isKey = /^keys?$/.test(last) && /app|encrypt|session|sign|cookie|jwt/.test(words.join(' '))
  return isKey || /secret|session password/.test(words.join(' '))
}

/** In the form that the help asks for, since a cipher's key has one right length. */
export function randomSecret(help: string, randomHex: RandomHex): string {
  const [, encoding, bytes] = /openssl rand -(hex|base64) ([1-9]\d{0,2})\b/.exec(help) ?? []
  if (encoding) return Buffer.from(randomHex(Number(bytes)), 'hex').toString(encoding === 'hex' ? 'hex' : 'base64')
  const characters = Number(
    /(?<!least |min(?:imum)?\.? (?:of )?)(?<!\d)(16|24|32|48|64|128)[-_ ](?:char|long)/i.exec(help)?.[1] ?? 64,
  )
  return randomHex(characters / 2)
}
