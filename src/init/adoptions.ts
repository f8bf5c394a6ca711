// Which files `init` takes on.

import type { Checkout } from '../checkout/checkout'
import { type Finding, findingAt, findingOf } from '../findings/finding'
import { gatherEvidence } from '../guesses/examples/evidence'
import { type Example, examplesIn, findExamples, isAppFolder } from '../guesses/examples/find'
import { namesSettings } from '../guesses/examples/names'
import { type Pair, pairsOf } from '../guesses/examples/pairs'
import type { FileConfig } from '../project/block'
import { withSlashes } from '../project/file-settings'
import { servesMembers } from '../project/install-script'
import { fileInPackage } from '../project/installed'
import { dependsOn } from '../project/manifest'
import { DEFAULT_FILE, type Project } from '../project/project'
import { attempt, ParamsError, throwIfAny } from '../system/errors'
import { trackedFiles } from '../system/git-state'
import { path } from '../system/node'
import { exists } from '../system/read'
import { entryFor } from './entries'

export interface InitRequest {
  /** The local file to set up, or its example. */
  file?: string | undefined
  distFile?: string | undefined
  /** For a local file that several examples could feed, the one that was picked. */
  picked?: ReadonlyMap<string, string> | undefined
  /** By local file, the keys that a fresh clone is to be asked for, where the maintainer has corrected our guess. */
  asks?: ReadonlyMap<string, string[]> | undefined
  gitHooks?: boolean | undefined
}

export interface Adoptions {
  /** By package folder. */
  entries: Map<string, FileConfig[]>
  /** Files that several examples could feed. The first was taken. */
  unsettled: Pair[]
  findings: Finding[]
}

const LONE_FILES = [
  ...['', 'config/', 'app/config/'].flatMap((folder) => [`${folder}parameters.yml`, `${folder}parameters.yaml`]),
  '.env',
  '.env.local',
]

/** `packages` are the root and its members. */
export function findAdoptions(checkout: Checkout, packages: readonly Project[], request: InitRequest): Adoptions {
  const { root } = checkout
  const adoptions: Adoptions = { entries: new Map(), unsettled: [], findings: [] }
  const homeOf = (local: string): string =>
    packages.findLast(({ home }) => home === '.' || local.startsWith(`${home}/`))?.home ?? '.'
  const add = ({ local, examples }: Pair): void => {
    const [home, picked, ask] = [homeOf(local), request.picked?.get(local), request.asks?.get(local)]
    const entry = { ...entryFor(checkout, home, local, picked ?? examples[0]), ...(ask && { ask }) }
    adoptions.entries.set(home, [...(adoptions.entries.get(home) ?? []), entry])
    if (examples.length > 1 && picked === undefined) adoptions.unsettled.push({ local, examples })
  }
  if (request.file !== undefined) {
    add(namedPair(root, request.file, request.distFile))
    return adoptions
  }

  const homes = new Set(packages.map(({ home }) => home))
  const open = packages
    .filter(({ configured, home }) => !configured && (home === '.' || isAppFolder(home)))
    .map(({ home }) => home)
  const found = open.flatMap((home) => findExamples(root, home, homes))
  const evidence = gatherEvidence(root, open, found)
  const pairs = pairsOf(evidence).filter(({ local }) => open.includes(homeOf(local)))
  const faults = pairs.map((pair) => attempt(() => add(pair))).filter((result) => result instanceof ParamsError)
  const dealtWith = new Set(pairs.flatMap(({ examples }) => examples))
  const left = evidence.examples.filter(
    (example) =>
      !dealtWith.has(example.file) && !evidence.isIgnored(path.posix.dirname(example.file)) && mayBeSettings(example),
  )
  const names = left.map(({ file }) => file).join(', ')
  const fix = 'To build one too, run "params init FILE".'
  const leftAlone = names ? [findingAt({}, 'LEFT_ALONE', `Left alone: ${names}.`, fix)] : []
  if (adoptions.entries.size > 0) {
    const skipped = faults.map((fault) => findingOf(fault, 'SKIPPED_STEP'))
    const findings = skipped.map((finding) => ({ ...finding, cause: `left alone: ${finding.cause}` }))
    return { ...adoptions, findings: [...findings, ...leftAlone] }
  }

  const manifest = packages[0]?.manifest ?? {}
  if (packages.some(({ configured }) => configured) || servesMembers(manifest)) return adoptions
  throwIfAny(faults)
  const lone = LONE_FILES.filter((file) => exists(root, file))
  // Example code for something else, such as pm2, says nothing of a .env file that is in use.
  const [beside] = left.filter(({ kind }) => kind !== 'text' || lone.length === 0)
  if (beside) {
    const { file, local } = beside
    const cause = 'it is not clear which local file should be built from this example.'
    const advice = `Name it, as in "params init ${local} --dist-file ${file}", or start a new one with "params init .env".`
    throw new ParamsError('CONFIG', [cause, advice], { file })
  }
  const tracked = trackedFiles(root, lone)
  const usual =
    ['.env', '.env.local'].find(evidence.isIgnored) ?? (dependsOn(manifest, 'dotenv') ? '.env' : DEFAULT_FILE)
  add({ local: lone.find((file) => !tracked.includes(file)) ?? lone[0] ?? usual, examples: [] })
  return { ...adoptions, findings: leftAlone }
}

/** As against `response.example.json` or `mail.template.ts`, which are a part of the code. */
function mayBeSettings({ kind, file, local }: Example): boolean {
  const isPlainly = /\.(?:example|sample|dist)$|compose|\.(?:toml|ini|conf|cfg|properties)$/i.test(file)
  return kind === 'dotenv' || isPlainly || namesSettings(path.posix.basename(local))
}

function namedPair(root: string, typed: string, distFile: string | undefined): Pair {
  const portable = (name: string): string => path.posix.normalize(withSlashes(name))
  const file = portable(typed)
  if (distFile !== undefined) {
    const found = exists(root, portable(distFile)) ? portable(distFile) : fileInPackage(root, '.', portable(distFile))
    if (found !== undefined) return { local: file, examples: [found] }
    const fix = 'Give --dist-file the path of the committed example.'
    throw new ParamsError('NO_DIST_FILE', ['there is no such file.', fix], { file: distFile })
  }
  const beside = examplesIn(root, path.posix.dirname(file))
  const itself = beside.find((example) => example.file === file)
  if (itself) {
    const pair = pairsOf(gatherEvidence(root, [], beside)).find(({ examples }) => examples.includes(file))
    return { local: pair?.local ?? itself.local, examples: [file] }
  }
  const modelsFor = (local: string): string[] =>
    beside.filter((example) => example.local === local).map((example) => example.file)
  const variants = /(?:^|\/)\.env(?:\.local)?$/.test(file)
    ? beside.filter(({ kind }) => kind === 'dotenv').map((example) => example.file)
    : []
  const examples = [modelsFor(file), modelsFor(file.replace(/(?<=\.env)\.local$/, '')), variants].find(
    (list) => list.length > 0,
  )
  const byEvidence = (): Pair | undefined =>
    pairsOf(gatherEvidence(root, [path.posix.dirname(file)], beside)).find(({ local }) => local === file)
  return { local: file, examples: examples ?? byEvidence()?.examples ?? [] }
}
