// `%generate(secret)%`: a default that a build replaces with random text.
import type { Node } from '../formats/tree'
import { ParamsError, type Place } from '../system/errors'

const WELL_FORMED = /%generate\(secret(?:,\s*([1-9]\d{0,3}))?\)%/g
const DEFAULT_BYTES = 16

/** Gives that many random bytes, as hex digits. */
export type RandomHex = (bytes: number) => string

/** Also true of a misspelt one, which is no more fit for an app. */
export function asksToGenerate(text: string): boolean {
  return text.includes('%generate(') && /%generate\([^%()]*\)%/.test(text)
}

/** Whether a build makes up this value, or a part of it. */
export function isGenerated(node: Node): boolean {
  return node.kind === 'scalar' && typeof node.value === 'string' && node.value.search(WELL_FORMED) >= 0
}

export function withGenerated(text: string, randomHex: RandomHex): string {
  return text.replace(WELL_FORMED, (_, bytes?: string) => randomHex(Number(bytes ?? DEFAULT_BYTES)))
}

export function notGenerated(name: string, place: Place | undefined): ParamsError {
  const fix = 'Run "params build", which fills in %generate(secret)% and %generate(secret, N)%, or write a value there.'
  return new ParamsError('NOT_GENERATED', [`"${name}" still holds a %generate(..)% in place of a secret.`, fix], place)
}
