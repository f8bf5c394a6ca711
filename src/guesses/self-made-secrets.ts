// Secrets that an app makes up for itself, such as the one that signs its cookies.

import type { RandomHex } from '../schema/generated'
import { wordsIn } from './secrecy/names'

/** A cipher's key has one right length and spelling. */
export interface SecretForm {
  bytes: number
  encoding: 'hex' | 'base64'
  prefix: string
  /** How many there are, with commas between. */
  count: number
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
  if (/openssl rand|randomBytes\(/.test(hints)) return true
  if (!/^(?:secrets?|keys?|salt|pepper|base|password|token)$/.test(last)) return false
  if (last === 'salt' || last === 'pepper') return true
  if (/(?<![a-z])random(?:ly)?(?![a-z])/i.test(hints) && !words.includes('api')) return true
  if (!words.every((word) => OWN_WORDS.has(word)) || words.join(' ').includes('access key')) return false
  const isKey = /^keys?$/.test(last) && /app|encrypt|session|sign|cookie|jwt/.test(words.join(' '))
  return isKey || /secret|session password/.test(words.join(' '))
}

/** The form that the placeholder or the `help` asks for, and otherwise 32 bytes in hex. */
export function secretForm(placeholder: string, help: string, isLaravelKey = false): SecretForm {
  const usual: SecretForm = {
    bytes: 32,
    encoding: 'hex',
    prefix: '',
    count: placeholder.includes(' ') ? 1 : placeholder.split(',').length,
  }
  if (isLaravelKey || placeholder.startsWith('base64:')) return { ...usual, encoding: 'base64', prefix: 'base64:' }
  const hints = `${placeholder}\n${help}`
  const numberIn = (pattern: RegExp): number | undefined => Number(pattern.exec(hints)?.[1]) || undefined
  const exactly = (unit: string): number | undefined =>
    numberIn(new RegExp(`(?<!least |min(?:imum)?\\.? (?:of )?|\\d)(16|24|32|48|64|128|256|512)[-_ ](?:${unit})`, 'i'))
  const inCommand = numberIn(/(?:openssl rand (?:-\w+ )+|randomBytes\()(\d{1,3})\b/)
  const characters =
    numberIn(/head -c ?(\d{1,2}[02468])\s*\)?\s*$/m) ?? (inCommand ? undefined : exactly('char|long|hex char'))
  if (characters) return { ...usual, bytes: characters / 2 }
  const bytes = inCommand ?? exactly('byte') ?? (exactly('bit') ?? 256) / 8
  return { ...usual, bytes, encoding: /base64/i.test(hints) && !/rand -hex/.test(hints) ? 'base64' : 'hex' }
}

export function randomSecret({ bytes, encoding, prefix, count }: SecretForm, randomHex: RandomHex): string {
  return Array.from({ length: count }, () => prefix + Buffer.from(randomHex(bytes), 'hex').toString(encoding)).join(',')
}
