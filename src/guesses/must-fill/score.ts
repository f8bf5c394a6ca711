// Whether a blank in an example must be filled in before the app can start.

import type { Need } from './wording'

/** What is known of a key whose default is empty, or only a placeholder. */
export interface Signs {
  isPlaceholder: boolean
  /** In lower case, joined by spaces, and without a prefix for browsers. */
  words: string
  isMarkedRequired: boolean
  isMarkedSecret: boolean
  isSelfMade: boolean
  /** Its comment says what `true` does. */
  takesTrue: boolean
  /** It stands beside `enabled: false`, or the like. */
  isSwitchedOff: boolean
  /** What its own comment or its paragraph's title says, and else its section's heading. */
  nearby: Need | undefined
  section: Need | undefined
  /** What the README or the contributor's guide says; `named` if it only names the key. */
  instructions: Need | 'named' | undefined
}

/** What it takes the file's other blanks to see. */
interface AmongOthers {
  /** The file has empty credentials for no more than three services. */
  isOneOfFew: boolean
  isOfFirstService: boolean
}

/** From this score on, a key must be filled in. */
export const MUST_FILL = 3

const CREDENTIAL = /(?:^| )(?:\w*token|secret|password|passwd|pass|\w*key|sid|(?:client|app|application) id)$/
const SWITCH = /(?:^| )(?:enabled?|disabled?|use|allow|skip)(?: |$)/
const ADDRESS = /(?:^| )(?:ur[il]|id|endpoint|connection string)$/
const DATABASE = /^(?:database|db|postgres\w*|mysql|mongo\w*)(?: db)?(?: connection)? (?:ur[il]|string)$/
/** An app mostly starts without these, and a database on a developer's machine may have no password. */
const SIDE_SERVICE =
  /(?:^| )(?:sentry|posthog|analytics|ga|gtm|plausible|umami|mixpanel|segment|amplitude|datadog|newrelic|axiom|otel|smtp|mail|mailgun|aws|s3|r2|minio|pusher|ably|redis|qstash|re?captcha|turnstile|proxy|ssl|tls|webhook|test|e2e|(?:db|database|mysql|postgres|mongo\w*)(?= \w*pass))(?: |$)/

const isCredential = ({ words }: Signs): boolean => CREDENTIAL.test(words)
const isAddress = ({ words }: Signs): boolean => ADDRESS.test(words)
const isSideService = ({ words }: Signs): boolean => SIDE_SERVICE.test(words)

/** The example's own word counts before that of a page, which may be about a deployment. */
function isOptional({ nearby, section, instructions, isSwitchedOff }: Signs): boolean {
  return (nearby ?? (isSwitchedOff ? 'optional' : (section ?? instructions))) === 'optional'
}

const POINTS: [points: number, applies: (signs: Signs & AmongOthers) => boolean][] = [
  [100, (key) => key.isMarkedRequired],
  [-20, isOptional],
  [-20, (key) => SWITCH.test(key.words) || key.takesTrue],
  [4, (key) => key.nearby === 'required'],
  [4, (key) => key.instructions === 'required'],
  [4, (key) => key.isSelfMade],
  [4, (key) => key.isPlaceholder],
  [4, (key) => key.isMarkedSecret],
  [3, (key) => DATABASE.test(key.words)],
  [2, (key) => key.section === 'required'],
  [2, (key) => key.isOneOfFew && (isCredential(key) || isAddress(key))],
  [2, (key) => key.isOfFirstService && (isCredential(key) || isAddress(key))],
  [1, isCredential],
  [1, (key) => key.instructions === 'named'],
  [1, (key) => key.instructions === 'named' && isCredential(key)],
  [-1, isSideService],
]

/** Returns what gives the score of one of a file's blanks. */
export function scorerAmong(blanks: readonly Signs[]): (blank: Signs) => number {
  const serviceOf = ({ words }: Signs): string => words.split(' ', 1)[0] ?? ''
  const mayBeNeeded = (key: Signs): boolean => !isOptional(key) && !isSideService(key) && !key.isSelfMade
  const services = [...new Set(blanks.filter((key) => isCredential(key) && mayBeNeeded(key)).map(serviceOf))]
  return (signs) => {
    const key = {
      ...signs,
      isOneOfFew: mayBeNeeded(signs) && services.length > 0 && services.length <= 3,
      isOfFirstService: mayBeNeeded(signs) && serviceOf(signs) === services[0],
    }
    return POINTS.reduce((sum, [points, applies]) => (applies(key) ? sum + points : sum), 0)
  }
}
