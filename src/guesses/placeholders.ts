// Defaults that are plainly there to be replaced.

import { type Parameter, textOf } from '../formats/tree'
import { isGenerated } from '../schema/generated'
import { wordsIn } from './secrecy/names'

const PLACEHOLDERS = [
  /<[^<>@=/!?]{2,60}>/,
  /[[{](?:your|insert|enter|replace)[^\]}]*[\]}]/i,
  /(?<![${])[[{][A-Z_-]{0,30}(?:PASSWORD|USER|USERNAME|TOKEN|KEY|SECRET|HOST|ID|URL)[\]}]/,
  /^(?:\S*[^a-z\s])?your(?:[-_]|(?:api|secret|pass|token|key|client|user))/i,
  /^(?:your|(?:enter|insert|put|paste|add) (?:in )?your) [\w ]*(?:key|token|secret|password|id|url|here)$/i,
  /(?:change|replace)[-_ ]?(?:me|this|it|with)(?![a-z])|Change(?:Me|This|It)/i,
  /to[-_ ]?be[-_ ]?(?:changed|modified|replaced|set|filled)|fill[-_ ]?(?:me|this|in)(?![a-z])/i,
  /^(?:random[-_](?:string|secret|key|value)|todo|tbd|fixme|required|placeholder|x{3})$|^\S+[-_](?:here|placeholder)$|^generate[-_ ](?:a|me|new|your|with)(?![a-z])/i,
  /^\S*(?:x{4}|[-_:/]x{3}(?![a-z])|\*{3}|\.{3}$)/i,
]
/** Each of those needs one of these. Most values have none, and are spared the time that compiling them all takes. */
const SIGN =
  /[<[{*]|\.\.\.|xxx|your|change|replace|to.?be|fill|random|todo|tbd|fixme|required|placeholder|here|generate/i
const MAX_PLACEHOLDER_LENGTH = 300

/** `changeme`, `<TOKEN>`, `sk-xxxx`. A mock value that works in development is none. */
export function isPlaceholder(text: string): boolean {
  if (!SIGN.test(text)) return false
  const isMarkup = /<\/|\/>|<br>|\(\?</.test(text)
  // "Loading..." is a label.
  return (
    text.length <= MAX_PLACEHOLDER_LENGTH &&
    !isMarkup &&
    !/^[A-Z][a-z]+\.{3}$/.test(text) &&
    PLACEHOLDERS.some((pattern) => pattern.test(text))
  )
}

const FROM_A_SERVICE = /(?:^| )(?:token|api ?key|client (?:id|secret))$/
const STAND_IN = /^(?:foo|bar|foobar|abc\w{0,5}|xyz\w{0,3}|0?12345\d*|0{5,}|x+|\.\.|example|sample)$/i

/** `botToken: foobar` and `API_KEY=my-api-key`. No service hands these out, though they would do for a local password. */
function isStandIn(name: string, text: string): boolean {
  if (text === '' || text.length > 60 || !/token|api.*key|client/i.test(name)) return false
  const words = wordsIn(name)
  const isOwnName = (): boolean =>
    wordsIn(text).every((word) => words.includes(word) || /^(?:my|some|the|goes|here|bot)$/.test(word))
  return FROM_A_SERVICE.test(words.join(' ')) && (STAND_IN.test(text) || isOwnName())
}

/** An empty value or a placeholder. A list or a map is none, since it is easier to write in the file than at a prompt. */
export function isLeftBlank({ path, value }: Parameter): boolean {
  const text = textOf(value)
  return (
    value.kind === 'scalar' &&
    !isGenerated(value) &&
    (text === '' || isPlaceholder(text) || isStandIn(path.at(-1) ?? '', text))
  )
}
