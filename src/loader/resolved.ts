import { MAX_DEPTH, type Path } from '../formats/tree'
import { MASK, type Mark, masked } from '../guesses/secrecy/mask'
import { ParamsError } from '../system/errors'
import { lazily } from '../system/lazily'
import { MAX_FILE_BYTES } from '../system/read'
import type { ExplanationStep } from './api'
import { isPlainObject, memberOf } from './data'

export interface ResolveStep extends Pick<ExplanationStep, 'kind' | 'name'> {
  sources?: () => string[]
  /** What a reference leads to. */
  target?: Resolved
}

interface Extent {
  nodes: number
  characters: number
  height: number
}

/** A value with no references left. */
export interface Resolved extends Extent {
  value: unknown
  /** The value with its secrets masked; worked out only for display. */
  shown: () => unknown
  steps: ResolveStep[]
  /** The parts of a map or a list. */
  parts?: Resolved[]
  /** It comes whole from a variable, and so could only be text. */
  fromVariable?: boolean
}

const MAX_NODES = 1_000_000

/** `markOf` and `path` decide what is masked when the value is shown. */
export function resolvedData(
  value: unknown,
  steps: ResolveStep[] = [],
  markOf: () => Mark = () => undefined,
  path: Path = [],
): Resolved {
  return { value, steps, shown: lazily(() => masked(value, path, lazily(markOf))), ...extentOf(value, 0) }
}

export const secretIf = (isSecret: boolean): Mark => (isSecret ? 'secret' : undefined)

export function resolvedList(parts: Resolved[]): Resolved {
  const shown = lazily(() => parts.map((part) => part.shown()))
  return { value: parts.map((part) => part.value), shown, steps: [], parts, ...sum(parts) }
}

export function resolvedMap(pairs: [key: Resolved | string, value: Resolved][]): Resolved {
  const build = (read: (part: Resolved) => unknown): unknown =>
    Object.fromEntries(pairs.map(([key, value]) => [typeof key === 'string' ? key : String(read(key)), read(value)]))
  const parts = pairs.flat().filter((part) => typeof part !== 'string')
  return {
    value: build((part) => part.value),
    shown: lazily(() => build((part) => part.shown())),
    steps: [],
    parts,
    ...sum(parts),
  }
}

export function resolvedMember(whole: Resolved, keys: readonly string[]): Resolved {
  const value = keys.reduce(memberOf, whole.value)
  const shown = (): unknown => keys.reduce(memberOf, whole.shown()) ?? (value === null ? null : MASK)
  return { ...resolvedData(value, whole.steps), shown, fromVariable: whole.fromVariable === true }
}

/** The same value, masked whole wherever `isSecret` says so. */
export function maskedWhen(resolved: Resolved, isSecret: () => boolean): Resolved {
  return {
    ...resolved,
    shown: lazily(() => (isSecret() ? masked(resolved.value, [], () => 'secret') : resolved.shown())),
  }
}

/** Whether any of it is masked when it is shown. It must not be a map or a list. */
export const hidesSomething = (resolved: Resolved): boolean => resolved.shown() !== resolved.value

export function isTooLarge({ nodes, characters, height }: Extent): boolean {
  return nodes > MAX_NODES || characters > MAX_FILE_BYTES || height > MAX_DEPTH
}

function sum(parts: readonly Extent[]): Extent {
  const total = { nodes: 1, characters: 0, height: 1 }
  for (const { nodes, characters, height } of parts) {
    total.nodes += nodes
    total.characters += characters
    total.height = Math.max(total.height, height + 1)
  }
  return total
}

function extentOf(value: unknown, depth: number): Extent {
  if (!Array.isArray(value) && !isPlainObject(value))
    return { nodes: 1, characters: typeof value === 'string' ? value.length : 0, height: 0 }
  const parts: Extent[] = []
  for (const item of depth > MAX_DEPTH ? [] : Object.values(value)) {
    parts.push(extentOf(item, depth + 1))
    // It is too deep already. Stopping here also ends the walk through an object that holds itself.
    if (depth + (parts.at(-1)?.height ?? 0) > MAX_DEPTH) break
  }
  return sum(parts)
}

export function tooLargeTogether(): ParamsError {
  return new ParamsError('LIMIT', [
    'The parameters together expand past the limit of 16 MB or 1,000,000 values.',
    'Use fewer references.',
  ])
}
