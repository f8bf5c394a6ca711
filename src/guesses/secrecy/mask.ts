// What may be shown of a value. A mark or an origin decides first, then the name, then the shape.
import { isSecretName, isSecretUnder } from './names'

export const MASK = '******'

/** What is known of a value apart from its name and shape: from `@secret` and `@public`, or from where it comes. */
export type Mark = 'secret' | 'public' | undefined

/** A copy of plain data in which every secret is replaced by the mask. */
export function masked(
  data: unknown,
  path: readonly string[] = [],
  markOf: (path: readonly string[]) => Mark = () => undefined,
): unknown {
  if (data === null || data === '') return data
  const mark = markOf(path)
  if (mark === 'secret' || (mark !== 'public' && isSecretUnder(path, data))) return MASK
  // The mark may be meant for a sample URL, and the real one has a real password.
  if (typeof data === 'string') return mark === 'public' && !holdsPassword(data) ? data : maskShapes(data)
  if (Array.isArray(data)) return data.map((item, index) => masked(item, [...path, String(index)], markOf))
  if (typeof data !== 'object' || data instanceof Uint8Array) return data
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, masked(value, [...path, key], markOf)]))
}

// Secrecy by shape, under any name. Each pattern starts at a boundary or is bounded, so the time stays linear.
const PEM = /-----BEGIN [A-Z\d ]{0,40}PRIVATE KEY[\s\S]*/
const JSON_PAIR = /("([\w.-]{1,100})"\s{0,100}:\s{0,100})("[^"\\]*(?:\\.[^"\\]*)*"?|\d+)/g
const FLOW_PAIR = /[[{,]\s{0,100}'?([\w.-]{1,100})'?: /g
const SETTING = /(?<=^|[?&;,#:\s]|--|-D)([\w.-]{1,100})[ \t]{0,3}=[ \t]{0,3}/g
/** A password may hold any of the separators, so it ends only where another setting begins. */
const END_OF_SETTING = /[\r\n]|[&,\s][\w.-]{1,100}=|;\s{0,3}[\w .-]{1,100}=|;\s{0,3}$|$/g
const QUOTED = /"(?:[^"\\]|\\.|"")*"|'(?:[^'\\]|\\.|'')*'|\{(?:[^}]|\}\})*\}/y
const HEADER = /((?:^|[\r\n,;"']|-H )[ \t]{0,9}([A-Za-z][\w-]{0,60}):[ \t]{1,9})([^\r\n]+)/g
const SCHEME_AND_TOKEN = /\b((?:Bearer|Basic)[ \t]{1,9})(?![a-z]+(?:\s|$))[\w.~+/=-]{6,}/g
const OPTION = /((?:^|\s)--([a-z-]{2,40})[ \t]{1,9})([^\s-]\S*)/g
/** `user:password@tcp(db)`, and Oracle's `user/password@db`. */
const BARE_USER =
  /^((?:[\w.-]{1,100}=)?(?:jdbc:\w+:\w+:)?(?!(?:mailto|npm|sips?|acct):)[\w.%+-]{1,100}(?::(?!\/\/)|\/(?=[^/@]+@(?:\/\/|[\w.-]+:\d))))\S+(?=@(?!sha\d+:)[\w([/])/
const URL_UP_TO_PASSWORD = /:\/\/[^\s:/]{0,200}:/g
const WEBHOOK = /^(https?:\/\/[^/]+\/)(.+)/
const VENDOR_TOKEN =
  /(?<![\w-])(?:[sr]k_(?:live|test)_|sk-|whsec_|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|npm_|hf_|SG\.|AKIA|AIza|eyJ)[\w.-]{12,}/g

/** Hides a private key, and the password of a URL, a connection string, a header, a JSON text or an inline YAML map. */
export function maskCredentials(text: string): string {
  if (!/[:=@\s]/.test(text)) return text
  const plain = maskInlineMap(maskPasswordWithSpaces(text.replace(PEM, MASK)))
    .replace(JSON_PAIR, (pair, start: string, name: string, value: string) =>
      isSecretUnder([name], value.replaceAll('"', '')) ? `${start}"${MASK}"` : pair,
    )
    .replace(/\S+/g, (word) => (word.includes('@') ? maskUser(word) : word))
  return maskHeaders(maskSettings(plain))
    .replace(SCHEME_AND_TOKEN, (_, start: string) => start + MASK)
    .replace(OPTION, (whole, start: string, name: string, value: string) =>
      isSecretUnder([name], value) ? start + MASK : whole,
    )
}

/** Also what is only likely to be one: the path of a webhook, a vendor's token, and long random text. */
function maskShapes(text: string): string {
  return maskCredentials(text)
    .replace(/https?:\/\/[^\s"',]+/g, maskWebhook)
    .replace(VENDOR_TOKEN, MASK)
    .replace(/[\w+/=.~-]{16,}/g, maskRandom)
}

/** Whether a text holds a private key, or a user with a password: secrets that no mark makes public. */
function holdsPassword(text: string): boolean {
  return PEM.test(text) || passwordStarts(text).length > 0
}

/** A private key or a vendor's token: nobody makes one up as a default. */
export function isIssuedSecret(text: string): boolean {
  return PEM.test(text) || (text.search(VENDOR_TOKEN) >= 0 && isRandom(text))
}

/** Where a secret of an inline YAML map ends is not worth a guess, so all that follows its key is hidden. */
function maskInlineMap(text: string): string {
  const pairs = /^\s*[[{]/.test(text) ? [...text.matchAll(FLOW_PAIR)] : []
  const secret = pairs.find(([, name = '']) => isSecretName(name))
  return secret ? text.slice(0, secret.index + secret[0].length) + MASK : text
}

/** The offsets after each `://user:` that some text and an @ follow. */
function passwordStarts(text: string): number[] {
  const beforeLastAt = text.slice(0, Math.max(text.lastIndexOf('@') - 1, 0))
  return Array.from(beforeLastAt.matchAll(URL_UP_TO_PASSWORD), ({ 0: start, index }) => index + start.length)
}

/**
 * A password with a space spans several words. Where the text starts as a URL, it ends at the last @. In a sentence,
 * a URL is passed over if its own word has a port or an @.
 */
function maskPasswordWithSpaces(text: string): string {
  const at = text.lastIndexOf('@')
  const isUrl = /^\s*[\w+.:-]{1,100}:\/\//.test(text)
  const from = passwordStarts(text).find(
    (start) => isUrl || !/^\d{1,5}[\s/?#,;)"']|^\S*@\S/.test(text.slice(start, start + 200)),
  )
  return from !== undefined && /\s/.test(text.slice(from, at)) ? text.slice(0, from) + MASK + text.slice(at) : text
}

/** Up to the last @, since people leave @ and / in passwords unescaped. */
function maskUser(word: string): string {
  const start = word.indexOf('://') + '://'.length
  if (start < '://'.length) return word.replace(BARE_USER, (_, user: string) => user + MASK)
  const at = word.lastIndexOf('@')
  const colon = word.indexOf(':', start)
  const hasPassword = colon >= 0 && colon < at - 1
  const user = word.slice(start, colon >= 0 && colon < at ? colon : Math.max(at, start))
  // A long user name is a token, as in a Sentry DSN.
  if (user.length >= 20 && !/[^\w.+=%-]/.test(user) && (!hasPassword || isRandom(user)))
    return word.slice(0, start) + MASK + word.slice(at)
  return hasPassword ? word.slice(0, colon + 1) + MASK + word.slice(at) : word
}

function maskSettings(text: string): string {
  let result = ''
  let done = 0
  for (const { 0: start, 1: name = '', index } of text.matchAll(SETTING)) {
    const isSignature = /^(?:[\w-]*signature|sig)$/i.test(name)
    if (index < done || !(isSignature || isSecretName(name))) continue
    const from = index + start.length
    QUOTED.lastIndex = from
    END_OF_SETTING.lastIndex = from + (QUOTED.exec(text)?.[0].length ?? 0)
    const to = END_OF_SETTING.exec(text)?.index ?? text.length
    const isHidden = to > from && (isSignature || isSecretUnder([name], text.slice(from, to)))
    result += text.slice(done, from) + (isHidden ? MASK : text.slice(from, to))
    done = to
  }
  return result + text.slice(done)
}

/** The rest of the line, after the first header that is a secret. */
function maskHeaders(text: string, depth = 0): string {
  return text.replace(HEADER, (_, start: string, name: string, rest: string) => {
    const isSecret = depth > 20 || /^(?:set-)?cookie$/i.test(name) || isSecretUnder([name], rest)
    return start + (isSecret ? MASK : maskHeaders(rest, depth + 1))
  })
}

/** An app's own route, such as /webhooks/stripe, is all words. */
function maskWebhook(url: string): string {
  const [, origin = '', path = ''] = /hook|hc-ping|\/notify\//i.test(url) ? (WEBHOOK.exec(url) ?? []) : []
  return /[A-Z\d]/.test(path.replace(/(?:^|\/)v\d(?=\/)/, '')) ? origin + MASK : url
}

/** From its first random piece on, since base64 has slashes and a JWT has dots. */
function maskRandom(run: string): string {
  const isPath = /\.|^\//.test(run) || run.split('/').length * 8 > run.length
  if (!isPath && isRandom(run)) return run.replace(/^([A-Za-z][\w-]{0,30}=(?=[^=]))?.*/, (_, name = '') => name + MASK)
  const piece = [...run.matchAll(/[\w+=~-]{16,}/g)].find(([each]) => isRandom(each))
  return piece ? run.slice(0, run.includes('.') && run.includes('/') ? piece.index : 0) + MASK : run
}

/** Words and numbers that people write are long; in random text the kind of character changes all the time. */
export function isRandom(text: string): boolean {
  const sample = text.slice(0, 200)
  if (/[\da-f]{24}/i.test(sample) && /\d/.test(sample)) return true
  if (/[b-df-hj-np-tv-xz]{8}/i.test(sample) && /[a-z\d]{20}/i.test(sample) && !/(.)\1{3}/.test(sample)) return true
  const pieces = sample.match(/[A-Za-z\d]+/g) ?? []
  const words = sample.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []
  const length = pieces.join('').length
  return length >= 16 && words.length - pieces.length >= 5 && length / words.length < 3.5
}
