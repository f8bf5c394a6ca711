// Which missing values have a default that will not do.
import { nodeAt, type Parameter, textOf } from '../../formats/tree'
import { isBlank, isSelfMade } from '../../schema/blanks'
import { isGenerated } from '../../schema/generated'
import { isSampleSecret } from '../../schema/samples'
import type { PlanInput } from './input'

export interface Blank {
  /** The higher, the sooner it is asked for; 0 is only named afterwards. */
  urgency: number
  /** Any random text will do for it. */
  isSelfMade: boolean
  /** A sample secret that this environment does not get. */
  isWithheld: boolean
}

const SAYS_REQUIRED = /(?:^|[([\s])(?:REQUIRED\b|[Rr]equired(?=\s*(?:[-:.)\]]|$)))|\bmust be set\b/m
const SAYS_OPTIONAL =
  /\boptional|\bnot required|\brequired (?:only|if|when|for)|\bonly (?:required|needed|if)|\bif you (?:want|wish)\b/i

/** Whether it is a sample secret that this environment does not get. */
export function isWithheld({ settings, dist, liveEnvironment }: PlanInput, { path, value }: Parameter): boolean {
  if (!settings.withholdsSamples || liveEnvironment === undefined || isGenerated(value)) return false
  return isSampleSecret(path, value, dist.schema.at(path))
}

/** Undefined if the default will do. */
export function blankOf(input: PlanInput, { path, value }: Parameter): Blank | undefined {
  if (isGenerated(value) || value.kind === 'map') return undefined
  const { settings } = input
  const { schema, document } = input.dist
  const withheld = isWithheld(input, { path, value })
  // An answer for a list has to be typed in brackets, which is easier in the file.
  if (value.kind === 'list')
    return withheld || value.items.some((item) => isBlank(textOf(item)))
      ? { urgency: 0, isSelfMade: false, isWithheld: withheld }
      : undefined
  const text = textOf(value)
  if (text !== '' && !withheld && !isBlank(text)) return undefined

  const help = schema.help(path).join('\n')
  const isRequired = SAYS_REQUIRED.test(help) && !SAYS_OPTIONAL.test(help)
  const selfMade = isSelfMade(path.slice(settings.base.length).join('.'), `${help}\n${text}`)
  const isSwitchedOff = (length: number): boolean =>
    length > 0 && textOf(nodeAt(document.root, [...path.slice(0, length), 'enabled'])) === 'false'
  const isOptional =
    !isRequired &&
    (SAYS_OPTIONAL.test(schema.sharedHelp(path).join('\n')) || path.some((_, length) => isSwitchedOff(length)))
  if (text === '' && (isOptional || !(isRequired || selfMade || schema.at(path).secret))) return undefined
  return { urgency: isOptional ? 0 : isRequired ? 3 : selfMade ? 2 : 1, isSelfMade: selfMade, isWithheld: withheld }
}
