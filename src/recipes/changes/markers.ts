import { hashOf } from '../content'
import type { LineRange, Lines } from '../lines'
import type { BlockChange } from '../lock/format'
import { withoutSecrets } from './generated-secrets'

export const opening = (name: string): string => `###> ${name} ###`
export const closing = (name: string): string => `###< ${name} ###`
export const isMarker = (line: string): boolean => /^\s*###[<>] \S+ ###\s*$/.test(line)

/** The key of a YAML line that has one at the left edge. */
export function topLevelKey(line: string): string | undefined {
  return /^(['"]?)([\w.-]+)\1:(?:\s|$)/.exec(line)?.[2]
}

/** From the opening marker to the closing one, both included. */
export function findBlock(
  { all }: Lines,
  { marker, section }: Pick<BlockChange, 'marker' | 'section'>,
): LineRange | undefined {
  let under: string | undefined
  let start: number | undefined
  for (const [index, line] of all.entries()) {
    under = topLevelKey(line) ?? under
    if (line.trim() === opening(marker) && (section === undefined || section === under)) start = index
    if (line.trim() === closing(marker) && start !== undefined) return [start, index + 1]
  }
  return undefined
}

export const bodyOf = ({ all }: Lines, [start, end]: LineRange): string[] => all.slice(start + 1, end - 1)
export const joinLines = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('')

export function isBlockIntact(lines: Lines, change: BlockChange): boolean {
  const span = findBlock(lines, change)
  return span !== undefined && hashOf(joinLines(withoutSecrets(bodyOf(lines, span), change).lines)) === change.hash
}
