/** What some words say of a value: that the app needs it, or that it can do without. */
export type Need = 'required' | 'optional'

const REQUIRED_HERE =
  /\b(?:required|needed) (?:(?:for|in) (?:local|dev|all\b|both\b|the (?:app|bot|server)\b)|to (?:run|start) (?:the|this|locally))/
const CONDITIONAL =
  /\boptional|\b(?:not|n't|only) (?:be )?(?:required|needed|necessary)|\b(?:required|needed) (?:only|if|when|for|to|unless|(?:in|on) prod)|\bonly (?:if|when|for)\b/
const REQUIRED = /\b(?:required|mandatory)\b|\bmust (?:be )?(?:set|provide|fill|configure)|\bat least one\b/
const PLAIN_WORDS = new RegExp(
  `(?<required>${REQUIRED_HERE.source})|(?<optional>${CONDITIONAL.source})|${REQUIRED.source}`,
)
/** These count only where no plainer word does. */
const HINTS_OF_OPTIONAL =
  /\bif you(?:'re| are| want| wish| use| need| have| plan| prefer| do| would|'d)|\bif (?:using|not set|not provided|not configured|unset|empty|left|set)\b|\b(?:leave|left|be) (?:it |this |these )?(?:blank|empty|unset|omitted)|\bdefaults to\b|\bto enable\b|\bdeprecated\b|\blegacy\b/

/** The first plain word decides. "Required for local development" is required, and "required for uploads" is not. */
export function needIn(words: string): Need | undefined {
  const text = words.toLowerCase()
  const found = PLAIN_WORDS.exec(text)
  if (found) return found.groups?.optional === undefined ? 'required' : 'optional'
  return HINTS_OF_OPTIONAL.test(text) ? 'optional' : undefined
}
