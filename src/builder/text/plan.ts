// Pure: what is to become of a file that is copied and merged as text.

import { type Hunk, isComment, linesLacking, merge } from './merge'

export interface TextInput {
  example: string
  /** Undefined if the file does not exist, or is blank. */
  own: string | undefined
  /** The example as it was when the file was last in step with it. */
  earlier: string | undefined
}

export type TextPlan =
  | { action: 'copy' | 'none' }
  /** `shown` has lines of the example, and never one that only the owner has. */
  | { action: 'merge'; text: string; shown: string[]; isOnlyComments: boolean }
  | { action: 'ask owner'; shown: string[]; knowsEarlier: boolean }

export function planText({ example, own, earlier }: TextInput): TextPlan {
  if (own === undefined) return { action: 'copy' }
  if (earlier === example) return { action: 'none' }
  if (earlier === undefined) {
    const shown = linesLacking(example, own).map((line) => `+ ${line}`)
    return shown.length === 0 ? { action: 'none' } : { action: 'ask owner', shown, knowsEarlier: false }
  }
  const { toMake, text } = merge(earlier, example, own)
  const shown = toMake.flatMap(signedLines)
  if (text === undefined) return { action: 'ask owner', shown, knowsEarlier: true }
  const isOnlyComments = toMake.every(({ removed, added }) => removed.every(isComment) && added.every(isComment))
  return text === own ? { action: 'none' } : { action: 'merge', text, shown, isOnlyComments }
}

function signedLines({ removed, added }: Hunk): string[] {
  return [...removed.map((line) => `- ${line}`), ...added.map((line) => `+ ${line}`)].filter((line) =>
    /\S/.test(line.slice(1)),
  )
}
