// The configurators that add variables to .env files, as a block.

import { quoteDotenv } from '../../formats/dotenv/quote'
import { parseDotenvDocument } from '../../formats/dotenv/read'
import { isDotenv } from '../../formats/registry'
import { isInNodeModules } from '../../project/installed'
import { ignoreRules } from '../../system/git-state'
import { path } from '../../system/node'
import { putBlock } from '../changes/block'
import { GENERATE } from '../changes/generated-secrets'
import { findBlock } from '../changes/markers'
import { splitLines } from '../lines'
import type { RecipeVariables } from '../manifest'
import type { RecipePlanner } from '../plan'
import { isDistFile, isDistFileOf, ownLayers } from '../project'

const USUAL_FILES = ['.env', '.env.dist', '.env.example', '.env.sample', '.env.template']

export function env(planner: RecipePlanner): void {
  const variables = planner.recipe.manifest.env ?? {}
  if (Object.keys(variables).length === 0) return
  for (const file of withCommittedExample(planner, [...targets(planner)])) putVariables(planner, file, variables)
}

export function dotenv(planner: RecipePlanner): void {
  for (const [suffix, variables] of Object.entries(planner.recipe.manifest.dotenv ?? {})) {
    const file = planner.locate(suffix === '' ? '.env' : `.env.${suffix}`)
    for (const target of withCommittedExample(planner, [file])) putVariables(planner, target, variables)
  }
}

/** Each usual file that is there, or else a new .env. A local file that is built gets them from its dist file. */
function targets(planner: RecipePlanner): Set<string> {
  const { project, files } = planner
  const built = project.files.filter(isDotenv)
  const isBuilt = (name: string): boolean => built.some(({ file }) => path.normalize(file) === name)
  const distNames = (built[0] && ownLayers(built[0])[0]) ?? []
  const dist = distNames.find((name) => files.isFile(name)) ?? distNames[0]
  const usual = USUAL_FILES.filter((name) => !isBuilt(name) && (files.isFile(name) || wasUsed(planner, name)))
  const names = dist === undefined ? usual : [dist, ...usual]
  // A folder called .env is a Python virtual environment.
  const fallback = files.isFolder('.env') ? '.env.dist' : '.env'
  return new Set((names.length > 0 ? names : [fallback]).map((name) => planner.locate(name)))
}

export const isCommentKey = (key: string): boolean => /^#\d*$/.test(key)

/** A block in a file that git ignores would reach no teammate, since the lock says that the recipe is applied. */
function withCommittedExample(planner: RecipePlanner, files: readonly string[]): string[] {
  const { project } = planner
  const [first] = files
  if (first === undefined || files.some((file) => isDistFile(project, file))) return [...files]
  const built = project.files.find((settings) => isDotenv(settings) && path.posix.normalize(settings.file) === first)
  const names = built?.distFiles.find(([name]) => !name?.includes('{env}')) ?? [`${first}.example`]
  const example = names.find((name) => planner.files.isFile(name) || wasUsed(planner, name)) ?? names.at(-1) ?? ''
  const isNeeded = wasUsed(planner, example) || ignoreRules(project.root, files).size === files.length
  return isNeeded && !isInNodeModules(example) ? [...files, planner.locate(example)] : [...files]
}

/** A teammate who has no .env must not drop it from the lock. */
function wasUsed(planner: RecipePlanner, name: string): boolean {
  return planner.unmatchedRecords().some(({ kind, file }) => kind === 'block' && file === name)
}

function putVariables(planner: RecipePlanner, file: string, variables: RecipeVariables): void {
  const { project } = planner
  const isDist = isDistFile(project, file)
  const feedsBuild = isDistFileOf(project.root, project.files.filter(isDotenv), file)
  const spell = (value: string): string => {
    if (!GENERATE.test(value)) return quoteDotenv(value)
    // A build turns the placeholder into a secret. Copied by hand, it would become a secret that everyone knows.
    return isDist && !feedsBuild ? '' : value
  }
  const isTaken = takenNames(planner, file)
  const lines = Object.entries(variables).flatMap(([key, given]) => {
    const value = planner.expand(String(given ?? ''))
    if (isCommentKey(key)) return splitLines(value).map((line) => `# ${line}`.trimEnd())
    // Flex's recipes quote such an example themselves.
    if (key.startsWith('#') && /^'[^'\r\n]*'$/.test(value)) return [`${key}=${value}`]
    const assignment = `${key.replace(/^#/, '')}=${spell(value)}`
    const isOff = key.startsWith('#') || isTaken(key, value)
    return isOff ? splitLines(assignment).map((line) => `#${line}`) : [assignment]
  })
  putBlock(planner, { file, lines, mergesByVariable: true, generates: !isDist })
}

/** A later line wins, so a variable that the file sets already must not be set again, unless to the same value. */
function takenNames(planner: RecipePlanner, file: string): (name: string, value: string) => boolean {
  const { plan, recipe } = planner
  const lines = plan.linesOf(file)
  const isInBlock = (offset: number, marker: string): boolean => {
    const [start = 0, end = 0] = findBlock(lines, { marker }) ?? []
    return lines.offsetOf(start) <= offset && offset < lines.offsetOf(end)
  }
  const { written } = parseDotenvDocument(lines.text, file).root
  return (name, value) => {
    const own = written.filter(({ key }) => key === name)
    const last = own.at(-1)
    if (!last || own.some(({ start }) => isInBlock(start, recipe.name))) return false
    // Each of two recipes sets it, so that it outlives the first to go.
    const isShared = [...plan.entries.keys()].some((other) => isInBlock(last.start, other))
    if (isShared && last.value.kind === 'scalar' && last.value.value === value) return false
    planner.record({ kind: 'found', file, part: name })
    planner.note(`left ${name} in ${file} as it is: it was there before.`)
    return true
  }
}
