// What a build remembers of a file, so that it offers an option and reports a key only once.

import { namesInComments } from '../formats/dotenv/commented'
import { optionsOf } from '../formats/registry'
import { type Entry, type Mapping, nodeAt, type Path } from '../formats/tree'
import { isLeftBlank } from '../guesses/placeholders'
import type { FileSettings } from '../project/file-settings'
import type { FileMemory, SeenKeys } from '../project/memory'
import { findName, nameOf } from '../project/names'
import { marksOfCopies } from './plan/copy-secrets'
import { droppedNames } from './plan/dropped'
import type { PlanInput } from './plan/input'
import type { FilePlan } from './plan/plan-file'

/** The commented-out options of a .env dist file that no build has offered yet. */
export function unofferedOptions({ settings, dist, remembered }: PlanInput): string[] {
  const offered = new Set(remembered.keys?.options)
  return settings.holdsVariables ? [...optionsOf(dist.document)].filter((name) => !offered.has(name)) : []
}

/** Those of them that the local file does not mention. A new file gets them all with the dist file's text. */
export function optionsToAdd({ local }: PlanInput, options: readonly string[]): string[] {
  if (!local || options.length === 0) return []
  const mentioned = namesInComments(local)
  return options.filter((name) => !local.root.entries.has(name) && !mentioned.has(name))
}

/** Undefined if the last build has remembered all of it. */
export function newMemory(input: PlanInput, plan: FilePlan, offered: readonly string[]): FileMemory | undefined {
  const { settings, remembered, isCancelled } = input
  const { defaults } = plan
  const { trails } = plan.moves
  const keys =
    (settings.respectsCommentedOut || settings.remembersBlanks || settings.copiesSecrets) && !isCancelled
      ? seenKeys(input, plan, offered)
      : undefined
  const hasNewKeys = keys !== undefined && JSON.stringify(keys) !== JSON.stringify(remembered.keys)
  return hasNewKeys || defaults || trails.length > 0 ? { keys, defaults, trails } : undefined
}

function seenKeys(input: PlanInput, plan: FilePlan, offered: readonly string[]): SeenKeys {
  const { settings, dist, remembered } = input
  const keys = entriesByName(settings, dist.document.root)
  return {
    keys: [...keys.keys()],
    options: [...(remembered.keys?.options ?? []), ...offered].filter((name) => !keys.has(name)),
    off: plan.commentedOut.map((path) => nameOf(settings, path)),
    ...(settings.remembersBlanks && openBlanks(input, plan)),
    dropped: unlessEmpty(namedAsDropped(input, plan)),
    renames: unlessEmpty(plan.moves.guesses),
    copied: unlessEmpty(marksOfCopies(input, plan.result)),
  }
}

const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined)

/** A name stays listed on a branch that has the key, so that it is not named again at each return. */
function namedAsDropped(input: PlanInput, plan: FilePlan): string[] {
  const earlier = input.remembered.keys?.dropped?.filter((name) => findName(input.settings, plan.result, name)) ?? []
  return [...new Set([...earlier, ...droppedNames(input, plan)])]
}

function openBlanks(input: PlanInput, plan: FilePlan): Pick<SeenKeys, 'passedOver' | 'unasked'> {
  const { settings, blanks, answers, remembered } = input
  const { passedOver = [], unasked = [] } = remembered.keys ?? {}
  const namesWhere = (applies: (path: Path, name: string) => boolean): string[] | undefined => {
    return unlessEmpty(
      blanks.entries().flatMap(([path]) => (applies(path, nameOf(settings, path)) ? nameOf(settings, path) : [])),
    )
  }
  const isBuildsComment = (path: Path, name: string): boolean =>
    plan.asComments.includes(name) || (unasked.includes(name) && !nodeAt(plan.result, path))
  // An answer such as 12345 looks like a placeholder too, and is not asked for again.
  const isLeftByChoice = (path: Path): boolean => {
    const answer = answers?.get(path)
    return answer === 'default' || (typeof answer === 'object' && isLeftBlank({ path, value: answer }))
  }
  return {
    passedOver: namesWhere((path, name) => passedOver.includes(name) || isLeftByChoice(path)),
    unasked: namesWhere((path, name) => isBuildsComment(path, name) && !answers?.has(path)),
  }
}

/** By the dotted names under which they are remembered. */
function entriesByName(settings: FileSettings, map: Mapping, prefix = ''): Map<string, Entry> {
  if (!settings.recursive) return map.entries
  return new Map(
    [...map.entries.values()].flatMap((entry): [string, Entry][] => {
      const name = prefix + entry.key
      return [[name, entry], ...(entry.value.kind === 'map' ? entriesByName(settings, entry.value, `${name}.`) : [])]
    }),
  )
}
