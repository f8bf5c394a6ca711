// What a project shows of how its example files are used: its instructions, and what git tracks and ignores.

import { readText } from '../../formats/text/text-file'
import { soundsDeployed } from '../../project/environment-names'
import { ifPossible } from '../../system/errors'
import { standingsInGit } from '../../system/git-state'
import { path } from '../../system/node'
import { exists, statOf } from '../../system/read'
import { mainPages, manualPages, type Page } from '../instructions'
import { isPlaceholder } from '../placeholders'
import { isIssuedSecret } from '../secrecy/mask'
import { type CopyStep, copyStepsIn } from './copy-steps'
import type { Example } from './find'
import { namesSettings, readExampleName } from './names'

export interface Evidence {
  /** Those that were found by their names, and those that only the project's use of them shows to be examples. The instructions' own come first. */
  examples: Example[]
  exists: (file: string) => boolean
  isTracked: (file: string) => boolean
  isIgnored: (file: string) => boolean
  /** The file that the project's own instructions copy an example to. */
  copiedTo: (example: string) => string | undefined
}

/** `homes` are the folders of the packages. */
export function gatherEvidence(root: string, homes: readonly string[], named: readonly Example[]): Evidence {
  const folders = [...new Set([...homes, ...named.map(({ file }) => path.posix.dirname(file))])]
  const pages = mainPages(root, folders)
  const steps = readCopySteps(root, pages, homes, named)
  const standings = standingsInGit(root, [
    ...named.map(({ local }) => local),
    ...steps.flatMap(({ from, to }) => [from, ...to]),
    ...folders.flatMap((folder) => ['.env', '.env.local'].map((name) => path.posix.join(folder, name))),
    ...folders.filter((folder) => folder !== '.'),
  ])
  const isTracked = (file: string): boolean => standings.get(file)?.isTracked === true
  const isIgnored = (file: string): boolean => standings.get(file)?.rule !== undefined
  const isLocal = (file: string): boolean =>
    !isTracked(file) && !file.startsWith('../') && (isIgnored(file) || exists(root, path.posix.dirname(file)))

  const copies = new Map<string, string>()
  const unnamed: Example[] = []
  for (const { from, to } of steps) {
    const local = to.filter(isLocal).find(isIgnored) ?? to.find(isLocal)
    if (local === undefined || local === from || copies.has(from) || isForServers(local)) continue
    const kind = kindOf(local)
    if (!named.some(({ file }) => file === from)) {
      const isSettings = kind !== 'text' || namesSettings(path.posix.basename(local))
      const isMarked = readExampleName(path.posix.basename(from)) !== undefined
      if (!isSettings || isIgnored(from) || !(isMarked || isIgnored(local))) continue
      unnamed.push({ file: from, local, kind })
    }
    copies.set(from, local)
  }

  const hasExample = (home: string): boolean =>
    [...named, ...unnamed].some(
      ({ kind, variant, local }) => kind === 'dotenv' && !variant && path.posix.dirname(local) === home,
    )
  const committedDefaults = homes.flatMap((home): Example[] => {
    const [file, local] = [path.posix.join(home, '.env'), path.posix.join(home, '.env.local')]
    if (hasExample(home) || !isTracked(file) || isTracked(local)) return []
    const text = ifPossible(() => readText(root, file)?.text ?? '')
    if (text === undefined) return []
    const isMeant = [text, ...pages.map((page) => page.text)].some((words) => words.includes('.env.local'))
    return isMeant || (isIgnored(local) && !holdsRealSecret(text)) ? [{ file, local, kind: 'dotenv' }] : []
  })
  const copied = [...copies.keys()]
  const stepOf = ({ file }: Example): number => (copies.has(file) ? copied.indexOf(file) : copied.length)
  return {
    examples: [...unnamed, ...named, ...committedDefaults].sort((a, b) => stepOf(a) - stepOf(b)),
    exists: (file) => exists(root, file),
    isTracked,
    isIgnored,
    copiedTo: (example) => copies.get(example),
  }
}

/** The manual counts only where the main pages have no such step, since it is as likely to be about a server. */
function readCopySteps(
  root: string,
  pages: readonly Page[],
  homes: readonly string[],
  named: readonly Example[],
): CopyStep[] {
  const statsOf = (name: string): ReturnType<typeof statOf> =>
    name.startsWith('..') ? undefined : ifPossible(() => statOf(root, name))
  const files = {
    isFile: (name: string) => statsOf(name)?.isFile() === true,
    isFolder: (name: string) => statsOf(name)?.isFile() === false,
    examples: named.map(({ file }) => file),
  }
  const stepsIn = (some: readonly Page[]): CopyStep[] => some.flatMap((page) => copyStepsIn(page, files))
  const scripts = homes
    .map((home) => path.posix.join(home, 'package.json'))
    .map((file) => ({ file, text: readText(root, file)?.text ?? '' }))
  // A script also copies files for a compiler.
  const inScripts = stepsIn(scripts).filter(({ from }) => files.examples.includes(from))
  const inPages = stepsIn(pages)
  return [...(inPages.length > 0 ? inPages : stepsIn(manualPages(root))), ...inScripts]
}

function kindOf(local: string): Example['kind'] {
  return readExampleName(`${path.posix.basename(local)}.example`)?.kind ?? 'text'
}

function isForServers(local: string): boolean {
  const name = path.posix.basename(local)
  return name.startsWith('.env.') && soundsDeployed(name)
}

/** Then it is somebody's own file, which was committed by accident. */
function holdsRealSecret(text: string): boolean {
  return text.split(/[\s="']+/).some((word) => isIssuedSecret(word) && !isPlaceholder(word))
}
