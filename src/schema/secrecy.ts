export const MASK = '******'

const SECRET_ANYWHERE = /passw|passphrase|secret|token|credential|apikey|privatekey/
const SECRET_WORD = /(?:^|_)(?:[a-z]*keys?|[a-z]*pass|[a-z]*pwd|pw|salts?|pepper|auth|authorization)\d*(?:_|$)/

/** In lower case, whether the name is in snake case or camel case. */
export function wordsIn(name: string): string[] {
  return name
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean)
}

/** Errs on the side of hiding: a harmless value that is masked costs little. */
export function isSecretName(name: string): boolean {
  const words = wordsIn(name).join('_')
  return SECRET_ANYWHERE.test(words) || SECRET_WORD.test(words)
}

const JSON_PAIR = /("([\w.-]{1,100})"\s*:\s*)(?:"[^"\\]*(?:\\.[^"\\]*)*"|\d+)/g
const FLOW_PAIR = /[[{,]\s{0,100}'?([\w.-]{1,100})'?: /g
const SETTING = /(?<=^|[?&;\s])([\w.-]{1,100})=[^&;\s]+/g

/** Hides the password of a URL, a connection string, a JSON text or an inline YAML map. */
export function maskCredentials(text: string, mask: string = MASK): string {
  return maskInlineMap(text, mask)
    .replace(JSON_PAIR, (pair, start: string, name: string) => (isSecretName(name) ? `${start}"${mask}"` : pair))
    .replace(/(?<=:\/\/)\S+/g, (address) => maskUserInfo(address, mask))
    .replace(SETTING, (pair, name: string) => (isSecretName(name) ? `${name}=${mask}` : pair))
}

/** Where a secret of an inline YAML map ends is not worth a guess, so all that follows its key is hidden. */
function maskInlineMap(text: string, mask: string): string {
  const pairs = /^\s*[[{]/.test(text) ? [...text.matchAll(FLOW_PAIR)] : []
  const secret = pairs.find(([, name = '']) => isSecretName(name))
  return secret ? text.slice(0, secret.index + secret[0].length) + mask : text
}

/** Up to the last @, since people leave @ and / in passwords unescaped. */
function maskUserInfo(address: string, mask: string): string {
  const at = address.lastIndexOf('@')
  const colon = address.indexOf(':')
  if (colon >= 0 && colon < at - 1) return address.slice(0, colon + 1) + mask + address.slice(at)
  // A long user name with no password is a token, as in a Sentry DSN.
  return at >= 20 && !/[^\w-]/.test(address.slice(0, at)) ? mask + address.slice(at) : address
}

/** A copy of plain data in which every secret is replaced by the mask. */
export function masked(
  data: unknown,
  isSecret: (path: readonly string[]) => boolean,
  path: readonly string[],
): unknown {
  if (data === null || data === '') return data
  if (isSecret(path) || isSecretName(path.at(-1) ?? '')) return MASK
  if (typeof data === 'string') return maskCredentials(data)
  if (Array.isArray(data)) return data.map((item, index) => masked(item, isSecret, [...path, String(index)]))
  if (typeof data !== 'object' || data instanceof Uint8Array) return data
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, masked(value, isSecret, [...path, key])]))
}
