// Which files `init` takes on.

import { type Finding, findingAt, findingOf } from '../../findings/finding'
import { someOf } from '../../findings/suggest'
import { formatTitles } from '../../formats/registry'
import type { FileConfig } from '../../project/block'
import { servesMembers } from '../../project/hook'
import { fileInPackage } from '../../project/installed'
import { DEFAULT_FILE, type Project } from '../../project/project'
import { attempt, type CauseAndFix, ParamsError, throwIfAny } from '../../system/errors'
import { trackedFiles } from '../../system/git-state'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import { entryFor } from './entry'
import { gatherEvidence } from './evidence'
import { namesSettings } from './example-names'
import { type Example, examplesIn, findExamples, isAppFolder } from './find-examples'
import { type Pair, pairsOf } from './pairs'

export interface InitRequest {
  /** The local file to set up, or its example. */
  file?: string | undefined
  distFile?: string | undefined
  /** For a local file that several examples could feed, the one that was picked. */
  picked?: ReadonlyMap<string, string>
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
export function findAdoptions(root: string, packages: readonly Project[], request: InitRequest): Adoptions {
  const adoptions: Adoptions = { entries: new Map(), unsettled: [], findings: [] }
  const add = (home: string, { local, examples }: Pair): void => {
    const picked = request.picked?.get(local)
    const entry = entryFor(root, home, local, picked ?? examples[0])
    adoptions.entries.set(home, [...(adoptions.entries.get(home) ?? []), entry])
    if (examples.length > 1 && picked === undefined) adoptions.unsettled.push({ local, examples })
  }
  if (request.file !== undefined) {
    const pair = namedPair(root, request.file, request.distFile)
    const owner = packages.findLast(({ home }) => home === '.' || pair.local.startsWith(`${home}/`))
    add(owner?.home ?? '.', pair)
    return adoptions
  }

  const homes = new Set(packages.map(({ home }) => home))
  const open = packages.filter(({ configured, home }) => !configured && (home === '.' || isAppFolder(home)))
  const found = open.map(({ home }) => ({ home, examples: findExamples(root, home, homes) }))
  const all = found.flatMap(({ examples }) => examples)
  const evidence = gatherEvidence(root, all)
  const dealtWith = new Set<string>()
  const faults: ParamsError[] = []
  for (const { home, examples } of found) {
    for (const pair of pairsOf(examples, evidence)) {
      const outcome = attempt(() => add(home, pair))
      if (outcome instanceof ParamsError) faults.push(outcome)
      for (const example of pair.examples) dealtWith.add(example)
    }
  }
  const left = all.filter(
    ({ file, kind, local }) =>
      !dealtWith.has(file) &&
      !evidence.isIgnored(path.posix.dirname(file)) &&
      (kind !== 'config' || namesSettings(path.posix.basename(local))),
  )
  if (adoptions.entries.size > 0) {
    const leftAlone = (fault: ParamsError): Finding => {
      const finding = findingOf(fault, 'SKIPPED_STEP')
      return { ...finding, cause: `left alone: ${finding.cause}` }
    }
    const others = left.filter(({ kind }) => kind !== 'other').map(({ file }) => file)
    const note = findingAt(
      {},
      'LEFT_ALONE',
      `Left alone: ${someOf(others)}.`,
      'To build one too, run "params init FILE".',
    )
    return { ...adoptions, findings: [...faults.map(leftAlone), ...(others.length > 0 ? [note] : [])] }
  }

  const isSetUp = packages.some(({ configured }) => configured) || servesMembers(packages[0]?.manifest ?? {})
  if (isSetUp) return adoptions
  throwIfAny(faults)
  const lone = LONE_FILES.filter((file) => exists(root, file))
  // Example code for something else, such as pm2, says nothing of a .env file that is in use.
  const [beside] = left.filter(({ kind }) => kind !== 'other' || lone.length === 0)
  if (beside) throw notAdopted(beside)
  const tracked = trackedFiles(root, lone)
  add('.', { local: lone.find((file) => !tracked.includes(file)) ?? lone[0] ?? DEFAULT_FILE, examples: [] })
  return adoptions
}

function notAdopted({ file, kind, local }: Example): ParamsError {
  const explanation: CauseAndFix =
    kind === 'other'
      ? [`only a ${formatTitles()} file can be built.`, 'Convert it, or start one with "params init .env".']
      : [
          'it is not clear which git-ignored file this is the model for.',
          `Name it, as in "params init ${local} --dist-file ${file}".`,
        ]
  return new ParamsError('CONFIG', explanation, { file })
}

function namedPair(root: string, typed: string, distFile: string | undefined): Pair {
  const portable = (name: string): string => path.posix.normalize(name.replaceAll('\\', '/'))
  const file = portable(typed)
  if (distFile !== undefined) {
    const found = exists(root, portable(distFile)) ? portable(distFile) : fileInPackage(root, '.', portable(distFile))
    if (found !== undefined) return { local: file, examples: [found] }
    throw new ParamsError(
      'NO_DIST_FILE',
      ['there is no such file.', 'Give --dist-file the path of the committed example.'],
      { file: distFile },
    )
  }
  const beside = examplesIn(root, path.posix.dirname(file)).filter(({ kind }) => kind !== 'other')
  const itself = beside.find((example) => example.file === file)
  if (itself) {
    const pair = pairsOf(beside, gatherEvidence(root, beside)).find(({ examples }) => examples.includes(file))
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
  return { local: file, examples: examples ?? [] }
}
