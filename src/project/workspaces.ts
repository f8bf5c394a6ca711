import { isJsonObject, plainData } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import { nodeAt } from '../formats/tree'
import { parseYaml } from '../formats/yaml/read'
import { ifPossible, ParamsError } from '../system/errors'
import { findFiles } from '../system/glob'
import { path } from '../system/node'
import { exists } from '../system/read'
import { foldersAbove } from './find'
import { DEFAULT_FILE, type Project, readProject } from './project'
import { NAMES } from './setting-rules'

export const PNPM_WORKSPACE = 'pnpm-workspace.yaml'

/**
 * The root and those of its members that have a block or the default dist file. With `ifPresent`, the list of members
 * may be absent, as in an image that has only package.json.
 */
export function readWorkspaces(top: Project, ifPresent = false): Project[] {
  const homes = memberFolders(top) ?? (ifPresent ? [] : undefined)
  if (!homes) {
    const cause = `No workspaces are listed in package.json or ${PNPM_WORKSPACE}.`
    throw new ParamsError('CONFIG', [cause, "Run this in the monorepo's root."])
  }
  return withMembers(top, homes).filter(
    ({ configured, home }) => configured || exists(top.root, path.join(home, `${DEFAULT_FILE}.dist`)),
  )
}

/** The root and every member, whether or not it has files of ours. */
export function withMembers(top: Project, homes = memberFolders(top) ?? []): Project[] {
  return [top, ...homes.map((home) => readProject(top.root, { home }))]
}

/** Undefined if the project is no monorepo. */
export function memberFolders(top: Project): string[] | undefined {
  // npm takes backslashes and a leading slash.
  const manifests = patternsOf(top)?.map(
    (pattern) => `${pattern.replaceAll('\\', '/').replace(/^(!?)\/+|\/+$/g, '$1')}/package.json`,
  )
  const homes = manifests && findFiles(top.root, manifests).map((manifest) => path.posix.dirname(manifest))
  return homes && [...new Set(homes)].filter((home) => home !== '.')
}

/** The root of the monorepo that has this folder as a member. */
export function monorepoOf(folder: string): Project | undefined {
  for (const above of foldersAbove(folder)) {
    const top = ifPossible(() => readProject(above))
    const members = top && ifPossible(() => memberFolders(top))
    if (members?.some((home) => path.resolve(above, home) === folder)) return top
  }
  return undefined
}

function patternsOf({ root, manifest: { workspaces } }: Project): string[] | undefined {
  const pnpm = readText(root, PNPM_WORKSPACE)
  const pnpmPackages = pnpm && nodeAt(parseYaml(pnpm.text, PNPM_WORKSPACE).root, ['packages'])
  const lists: [file: string, patterns: unknown][] = [
    ['package.json', isJsonObject(workspaces) ? workspaces.packages : workspaces],
    [PNPM_WORKSPACE, pnpmPackages && plainData(pnpmPackages)],
  ]
  const declared = lists.filter(([, patterns]) => patterns !== undefined && patterns !== null)
  if (declared.length === 0) return undefined
  return declared.flatMap(([file, patterns]) => {
    if (NAMES.accepts(patterns)) return patterns as string[]
    throw new ParamsError('CONFIG', 'the workspaces must be a list of folders or globs.', { file })
  })
}
