// What looks like a reference to another value: `${NAME}` and `$NAME` in a .env file, `%name%` and `%env(NAME)%` in
// the others. These questions are asked of text that is not being loaded; the loader has the exact grammar.

import type { Node } from '../formats/tree'

const anyOf = (patterns: readonly RegExp[], flags = ''): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), flags)

const BRACED = /\$\{[^{}]+\}/
const IN_CAPITALS = /\$[A-Z_][A-Z\d_]*/
const PARAMETER = /%[A-Za-z_][\w.-]*%/
const ENV_CALL = /%env\([\w.:-]+\)%/
const GENERATE_CALL = /%generate\([\w, ]+\)%/

/** A password may hold `$word` by chance, so that counts only where it is the whole value. */
const LIKELY = anyOf([BRACED, /^\$[A-Za-z_]\w*$/, PARAMETER, ENV_CALL, GENERATE_CALL])
/** For a decision that does harm if it takes a reference for text. */
const POSSIBLE = anyOf([BRACED, IN_CAPITALS, PARAMETER, ENV_CALL, GENERATE_CALL], 'g')
/** For a decision that gives a secret away if it takes text for a reference. */
const CERTAIN = anyOf([/\$\{\w+\}/, IN_CAPITALS, /%[a-z_][\w.]*%/, ENV_CALL, GENERATE_CALL], 'g')

export const ENV_REFERENCE = new RegExp(`(${ENV_CALL.source})`)

/** Such a value is only known, and checked, once it is loaded. */
export function holdsReference(node: Node): boolean {
  return (
    node.tag === '!php/const' || (node.kind === 'scalar' && typeof node.value === 'string' && LIKELY.test(node.value))
  )
}

/** Whether the whole text is one `%env(..)%`, which is resolved even in a secret. */
export function isEnvReference(text: string): boolean {
  return /^%env\([^%\s]+\)%$/.test(text)
}

export function withoutPossibleReferences(text: string): string {
  return text.replace(POSSIBLE, '')
}

/** The fallback of `${NAME:-fallback}` is text that somebody wrote, so it stays. */
export function replaceCertainReferences(text: string, standIn: string): string {
  return text.replace(/\$\{\w+:?[-=]([^{}]*)\}/g, '$1').replace(CERTAIN, standIn)
}

/** Whether it holds nothing of its own, but for the punctuation between its references. */
export function isOnlyReferences(text: string): boolean {
  return /^[\s:/@._-]*$/.test(text.replace(CERTAIN, ''))
}

/** Every name that the text may refer to. In doubt it counts, since that only hides more or reports less. */
export function referencedNames(text: string): string[] {
  const matches = text.matchAll(/\$\{?([A-Za-z_]\w*)|%([\w.-]+)%|\benv\((?:[\w.-]*:)*([\w.-]+)\)/g)
  return Array.from(matches, ([, variable, parameter, inCall]) => variable ?? parameter ?? inCall ?? '')
}

/** The first `%%` or `%word%` that the loader would replace, other than `%env(..)%`, a URL's escapes or a whole `%name%`. */
export function strayPercentSigns(text: string): string | undefined {
  const rest = text.replace(/%env\([^%\s]+\)%|^%[\w.]+%$/g, '')
  return /%%|%(?![\da-f]{2}|env\()[^%\s]+%/i.exec(rest)?.[0]
}
