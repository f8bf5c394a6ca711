import { type Finding, findingAt } from '../findings/finding'
import { exists } from '../system/read'
import { foldersAbove, holdsManifest, holdsOurFiles, pathFrom } from './find'
import { servesMembers } from './install-script'
import { DEFAULT_FILE, type Project } from './project'

/**
 * Says where we looked, if the project has nothing of ours. It is an error where the working directory is the likely
 * cause, and a warning for a project that may simply live on real variables.
 */
export function nothingFound({ root, configured, manifest }: Project): Finding | undefined {
  if (configured || holdsOurFiles(root) || exists(root, '.env.example')) return undefined
  const cause = `Found no parameters file, .env file or vault in ${root}.`
  const inMember = "It is a monorepo's root: run this in a member's folder, or name that with --cwd."
  // Its `params` may be there for the git hooks alone.
  if (Object.keys(manifest.params ?? {}).some((key) => key !== 'git-hooks')) return undefined
  if (servesMembers(manifest)) return findingAt({}, 'EMPTY_PROJECT', cause, inMember)
  if (manifest.params !== undefined) return undefined
  const elsewhere = "Run this in the project's folder, or name that with --cwd or PARAMS_CWD."
  if (!holdsManifest(root)) return findingAt({}, 'NO_PROJECT', cause, elsewhere)
  const above = foldersAbove(root).find((folder) => holdsManifest(folder) && holdsOurFiles(folder))
  if (above === undefined) return findingAt({}, 'EMPTY_PROJECT', cause, 'To set the project up, run "params init".')
  const setting = `"params": { "dotenv-dir": ${JSON.stringify(pathFrom(root, above))} }`
  const fix = `Run this in ${above}, or share its .env files: put ${setting} in package.json.`
  return findingAt({}, 'NO_PROJECT', cause, fix)
}

/** The same for a command that found no parameter in a folder which only its .env files make a project. */
export function noParametersHere(project: Project): Finding | undefined {
  const { root } = project
  const isOnlyDotenv = !holdsManifest(root) && !exists(root, DEFAULT_FILE) && !exists(root, 'config')
  const above = isOnlyDotenv && holdsOurFiles(root) ? foldersAbove(root).find(holdsManifest) : undefined
  if (above === undefined || !holdsOurFiles(above)) return nothingFound(project)
  const cause = `Found no parameters in ${root}, which counts as the project because of its .env files.`
  return findingAt({}, 'NO_PROJECT', cause, `Run this in ${above}.`)
}

/** A monorepo's root with nothing of its own to build or load. There, a command can only mean the members. */
export function isBareRoot({ root, configured, manifest }: Project): boolean {
  return !configured && servesMembers(manifest) && !holdsOurFiles(root)
}
