// Which missing values have a default that will not do.
import { nodeAt, textOf } from '../../formats/tree'
import { isBlank, isSelfMade } from '../../schema/blanks'
import { isGenerated } from '../../schema/generated'
import { isSampleSecret } from '../../schema/samples'
import type { Parameter } from './compare'
import type { PlanInput } from './plan-file'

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

export function blankOf(
  { settings, dist: { schema, document }, liveEnvironment }: PlanInput,
  { path, value }: Parameter,
): Blank | undefined {
  if (isGenerated(value) || value.kind === 'map') return undefined
  const annotations = schema.at(path)
  const isWithheld =
    settings.withholdsSamples && isSampleSecret(path, value, annotations) && liveEnvironment() !== undefined
  // An answer for a list has to be typed in brackets, which is easier in the file.
  if (value.kind === 'list')
    return isWithheld || value.items.some((item) => isBlank(textOf(item)))
      ? { urgency: 0, isSelfMade: false, isWithheld }
      : undefined
  const text = textOf(value)
  if (text !== '' && !isWithheld && !isBlank(text)) return undefined

  const help = schema.help(path).join('\n')
  const isRequired = SAYS_REQUIRED.test(help) && !SAYS_OPTIONAL.test(help)
  const selfMade = isSelfMade(path.slice(settings.base.length).join('.'), `${help}\n${text}`)
  const isSwitchedOff = (length: number): boolean =>
    length > 0 && textOf(nodeAt(document.root, [...path.slice(0, length), 'enabled'])) === 'false'
  const isOptional =
    !isRequired &&
    (SAYS_OPTIONAL.test(schema.sharedHelp(path).join('\n')) || path.some((_, length) => isSwitchedOff(length)))
  if (text === '' && (isOptional || !(isRequired || selfMade || annotations.secret))) return undefined
  return { urgency: isOptional ? 0 : isRequired ? 3 : selfMade ? 2 : 1, isSelfMade: selfMade, isWithheld }
}
