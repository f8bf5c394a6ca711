// What `env` and `dotenv` share: variables as a block of a .env file.
import { quoteDotenv } from '../../formats/dotenv/quote'
import { parseDotenvDocument } from '../../formats/dotenv/read'
import type { FileSettings } from '../../project/file-settings'
import { isInNodeModules } from '../../project/installed'
import { ignoreRules } from '../../system/git-state'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import { putBlock } from '../changes/block'
import { findBlock } from '../changes/markers'
import { GENERATE } from '../changes/secrets'
import type { Job } from '../job'
import { splitLines } from '../lines'
import type { Variables } from '../manifest'
import { isDistFile, type Site } from '../site'

export const isCommentKey = (key: string): boolean => /^#\d*$/.test(key)

/** The .env files that `params build` keeps in step with a dist file. */
export const builtDotenvFiles = ({ project }: Site): FileSettings[] =>
  project.files.filter(({ holdsVariables }) => holdsVariables)

/** A block in a file that git ignores would reach no teammate, since the lock says that the recipe is applied. */
export function withCommittedTwin(job: Job, files: readonly string[]): string[] {
  const { site } = job.plan
  const [first] = files
  if (first === undefined || files.some((file) => isDistFile(site, file))) return [...files]
  const built = builtDotenvFiles(site).find(({ file }) => path.posix.normalize(file) === first)
  const names = built?.distFiles.find(([name]) => !name?.includes('{env}')) ?? [`${first}.example`]
  const twin = names.find((name) => job.plan.files.isFile(name) || wasUsed(job, name)) ?? names.at(-1) ?? ''
  const isNeeded = wasUsed(job, twin) || ignoreRules(site.root, files).size === files.length
  return isNeeded && !isInNodeModules(twin) ? [...files, job.locate(twin)] : [...files]
}

/** A teammate who has no .env must not drop it from the lock. */
export function wasUsed(job: Job, name: string): boolean {
  return job.leftovers().some(({ kind, file }) => kind === 'block' && file === name)
}

export function putVariables(job: Job, file: string, variables: Variables): void {
  const { site } = job.plan
  const isDist = isDistFile(site, file)
  const feedsBuild = builtDotenvFiles(site)
    .flatMap(({ distFiles }) => distFiles.flat())
    .some((name) => realPath(site.root, name) === realPath(site.root, file))
  const spell = (value: string): string => {
    if (!GENERATE.test(value)) return quoteDotenv(value)
    // A build turns the placeholder into a secret. Copied by hand, it would become a secret that everyone knows.
    return isDist && !feedsBuild ? '' : value
  }
  const isTaken = takenNames(job, file)
  const lines = Object.entries(variables).flatMap(([key, given]) => {
    const value = job.expand(String(given ?? ''))
    if (isCommentKey(key)) return splitLines(value).map((line) => `# ${line}`.trimEnd())
    // Flex's recipes quote such an example themselves.
    if (key.startsWith('#') && /^'[^'\r\n]*'$/.test(value)) return [`${key}=${value}`]
    const assignment = `${key.replace(/^#/, '')}=${spell(value)}`
    const isOff = key.startsWith('#') || isTaken(key, value)
    return isOff ? splitLines(assignment).map((line) => `#${line}`) : [assignment]
  })
  putBlock(job, { file, lines, holdsVariables: true, generates: !isDist })
}

/** A later line wins, so a variable that the file sets already must not be set again, unless to the same value. */
function takenNames(job: Job, file: string): (name: string, value: string) => boolean {
  const { plan, recipe } = job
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
    job.record({ kind: 'found', file, part: name })
    job.note(`left ${name} in ${file} as it is: it was there before.`)
    return true
  }
}
