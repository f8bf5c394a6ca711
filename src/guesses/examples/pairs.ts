// Pure: which example feeds which local file.

import { isSameEnvironment } from '../../project/environment-names'
import { path } from '../../system/node'
import type { Evidence } from './evidence'
import type { Example } from './find'
import { namesEnvironment, namesOnlySettings, namesSettings } from './names'

export interface Pair {
  local: string
  /** The examples that could feed it, the likeliest first. */
  examples: string[]
}

const FOR_DEPLOYS = /(?:^|\/)(?:docker|deploy\w*|infra\w*|hosting|self-?host\w*|scripts|ops)\//i

export function pairsOf(evidence: Evidence): Pair[] {
  const pairs = new Map<string, string[]>()
  const add = (local: string | undefined, { file }: Example): void => {
    if (local !== undefined) pairs.set(local, [...(pairs.get(local) ?? []), file])
  }
  const isOwn = (file: string): boolean => evidence.exists(file) && !evidence.isTracked(file)
  const isInUse = (example: Example): boolean =>
    (isOwn(example.local) && example.local.endsWith(`.${example.variant}`)) ||
    evidence.copiedTo(example.file) !== undefined
  // A git-ignored folder, such as a compiler's output, may hold a copy of an example.
  const usable = evidence.examples.filter(({ file }) => !evidence.isIgnored(path.posix.dirname(file)))
  const forTheApp = usable.filter((example) => !FOR_DEPLOYS.test(example.file) || isOwn(example.local))
  // What stands in a folder for deploys is the app's own only if nothing else is.
  const wanted = forTheApp.some(({ kind }) => kind !== 'text')
    ? forTheApp
    : usable.filter((example) => example.kind !== 'text' || forTheApp.includes(example))
  for (const example of wanted) {
    const siblings = usable.filter(
      ({ file, kind }) => kind === 'dotenv' && path.posix.dirname(file) === path.posix.dirname(example.file),
    )
    if (example.kind !== 'dotenv') add(configFileFor(example, evidence), example)
    else if (example.variant === undefined) add(dotenvFileFor(example, siblings, evidence), example)
    // Beside a general example, a variant's samples would override the developer's own values.
    else if (isInUse(example)) add(evidence.copiedTo(example.file) ?? example.local, example)
    else if (siblings.every(({ variant }) => variant !== undefined)) add(variantFileFor(example, siblings), example)
  }
  return Array.from(pairs, ([local, files]) => ({ local, examples: files }))
}

function configFileFor(
  { file, local, kind }: Example,
  { examples, isIgnored, isTracked, copiedTo }: Evidence,
): string | undefined {
  const [name, copy] = [path.posix.basename(local), copiedTo(file)]
  // A parameters file is a local one even if it was committed by mistake.
  if (copy !== undefined || /^parameters\.ya?ml$/.test(name)) return copy ?? local
  const isMadeOtherwise = examples.some(
    (other) =>
      copiedTo(other.file) !== local &&
      path.posix.dirname(other.file) === path.posix.dirname(file) &&
      copiedTo(other.file)?.endsWith(`/${name}`),
  )
  if (isTracked(local) || isMadeOtherwise) return undefined
  const isSettings =
    kind === 'text' ? namesOnlySettings(name) : namesSettings(name) || /(?:^|\/)config\/[^/]+$/.test(local)
  return isSettings || isIgnored(local) ? local : undefined
}

function dotenvFileFor({ file, local }: Example, siblings: readonly Example[], evidence: Evidence): string | undefined {
  const personal = `${local}.local`
  const isFree = path.posix.basename(local) === '.env' && !siblings.some((other) => other.local === personal)
  const candidates = [local, ...(isFree ? [personal] : [])].filter((name) => !evidence.isTracked(name))
  const copy = evidence.copiedTo(file)
  const isTaken = siblings.some((other) => other.local === copy && other.local !== local)
  const canCopy = copy !== undefined && !isTaken && !evidence.isTracked(copy)
  if (canCopy && (evidence.exists(copy) || !candidates.some(evidence.exists))) return copy
  return candidates.find(evidence.exists) ?? candidates.find(evidence.isIgnored) ?? candidates[0]
}

/** If a folder has only variants, the one for development is built. Others, such as `sqlite` and `mysql`, are all offered for `.env`. */
function variantFileFor({ local, variant = '' }: Example, siblings: readonly Example[]): string | undefined {
  const isForDevelopers = (name = ''): boolean => isSameEnvironment('dev', name.replace(/\.local$/, ''))
  if (siblings.length === 1 || isForDevelopers(variant)) return local
  if (namesEnvironment(variant) || siblings.some((other) => isForDevelopers(other.variant))) return undefined
  return path.posix.join(path.posix.dirname(local), '.env')
}
