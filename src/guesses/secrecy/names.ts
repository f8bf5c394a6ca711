// Secrecy by name. It errs on the side of hiding: a harmless value that is masked costs little.

const SECRET_ANYWHERE = /passw|passphrase|passcode|secret|token|credential|apikey|privatekey|mnemonic/
const SECRET_WORD =
  /(?:^|_)(?:[a-z]*keys?|[a-z]*pass|[a-z]*pwd|pw|pin|creds|hmac|salts?|pepper|auth|authorization|bearer)\d*(?:_|$)/

const SWITCH = /^(?:true|false|yes|no|on|off|enabled|disabled)$/i
const DURATION = /^(?:\d{1,9}(?:\.\d+)? ?(?:ms|[smhdwy]|(?:sec(?:ond)?|min(?:ute)?|hour|day|week|month|year)s?))+$/
const MEASURE =
  /(?:^|_)(?:age|attempts|bits|bytes|cost|count|days|duration|expir[a-z]*|hours|interval|iterations|len|length|life(?:time)?|limit|minutes|ms|port|retries|rounds|seconds|secs|size|timeout|ttl|validity|version|window)(?:_|$)|(?:^|_)(?:max|min)_(?:[a-z]+_)?(?:tokens|keys)$/
const IS_SWITCH = /(?:^|_)(?:enabled?|disabled?|required?|use|skip|allow)(?:_|$)/
/** The last word of a name that is about a secret, with the values that then are none. */
const ABOUT_ONE: [RegExp, RegExp][] = [
  [
    /_(?:ur[il]|endpoint|issuer|origin)$/,
    /^(?:https?:\/\/[\w.:-]+|\$\{\w+\}|%[\w.]+%|(?=\/))(?:\/[a-z._/-]*(?:\d\/[a-z._/-]*)?)?$/,
  ],
  [/_(?:path|file|dir)$/, /^(?:[\w.~:%${}-]{0,40}[\\/])*[\w-]{0,40}\.[a-z\d]{2,4}$|^\.{0,2}(?:\/[a-z._-]{1,40})+$/],
  [
    /_(?:alg|algo|algorithm|driver|header|mechanism|method|mode|provider|scheme|source|strategy|type)$/,
    /^[A-Za-z]{1,13}(?:[-_][A-Za-z]{1,13}){0,3}(?:-?(?:1|2|256|384|512))?$/,
  ],
  [/_(?:audience|issuer|prefix)$/, /^[A-Za-z][a-z]{0,15}(?:[-_./:][a-z]{1,15}){0,3}[-_/:]?$/],
]

/** In lower case, whether the name is in snake case or camel case. */
export function wordsIn(name: string): string[] {
  return name
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean)
}

export function isSecretName(name: string): boolean {
  const words = wordsIn(name.slice(-200)).join('_')
  return SECRET_ANYWHERE.test(words) || SECRET_WORD.test(words)
}

/** A secret-like name, unless the value is plainly a switch, a duration, a count, or says where or how the secret is used. */
export function isSecretUnder(path: readonly string[], value: unknown): boolean {
  if (!path.some(isSecretName)) return false
  const text = typeof value === 'object' ? '' : String(value ?? '')
  if (text === '' || text.length > 200) return true
  const name = `_${wordsIn(path.at(-1) ?? '').join('_')}`
  if (SWITCH.test(text) || (IS_SWITCH.test(name) && /^[01]$/.test(text))) return false
  // "count_password" ends in what it is; "password_count" does not.
  const endsInSecret = isSecretName(name.slice(name.lastIndexOf('_'))) && !/_(?:max|min)_.*s$/.test(name)
  if (endsInSecret) return true
  if (MEASURE.test(name) && /^\d{1,10}$/.test(text)) return false
  return (
    !(text.length < 30 && DURATION.test(text)) &&
    !ABOUT_ONE.some(([ending, harmless]) => ending.test(name) && harmless.test(text))
  )
}
