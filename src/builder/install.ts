// An install runs on every machine, and an example suits only a developer's.

import { someOf } from '../findings/suggest'
import type { Path } from '../formats/tree'
import { isCi } from '../project/ci'
import { omitsDevDependencies } from '../project/environment'
import { isDevelopmentOrTest } from '../project/environment-names'
import type { TextSettings } from '../project/file-settings'
import { type FileSettings, shelfKey } from '../project/file-settings'
import { pathsInState } from '../project/keys'
import { nameOf } from '../project/names'
import type { Project } from '../project/project'
import { attempt, ParamsError } from '../system/errors'
import { foldersInWorktrees, hasGitIdentity } from '../system/git'
import { path } from '../system/node'
import { exists } from '../system/read'
import { draftAll, isDraft } from './draft'
import type { Inputs } from './inputs'

/** The files that a hook does not write on this machine, each with the reason in words. */
export function filesToLeave(
  inputs: Inputs,
  projects: readonly Project[],
  isPersonThere: (() => boolean) | undefined,
  command: string,
): Map<FileSettings | TextSettings, string> {
  const unsuited = projects
    .flatMap(({ files, textFiles }) => [...files.filter((file) => file.hasDevelopmentDefaults), ...textFiles])
    .filter((file) => !isDevelopersMachine(inputs, file))
  if (unsuited.length === 0 || isPersonThere?.()) return new Map()
  return new Map(unsuited.map((settings) => [settings, reasonToLeave(inputs, settings, command)]))
}

/** It looks for signs of a developer, and not of a host, since an image build sets no variable at all. */
function isDevelopersMachine({ root, sources, options }: Inputs, settings: FileSettings | TextSettings): boolean {
  const environment = attempt(() => sources.environmentOf(settings))
  const isLive = typeof environment === 'string' && !isDevelopmentOrTest(environment)
  if (isLive || omitsDevDependencies(options.processEnv) || isCi(options.processEnv)) return false
  const home = path.resolve(root, settings.home)
  const hasFile = (folder: string): boolean => exists(folder, shelfKey(settings))
  return hasFile(home) || hasGitIdentity(home) || foldersInWorktrees(home).some(hasFile)
}

/** A fault in a file that is left alone must not fail the install. */
function reasonToLeave(inputs: Inputs, settings: FileSettings | TextSettings, command: string): string {
  const reason = (names: readonly string[] = []): string =>
    [
      "an install writes it only on a developer's machine",
      ...(names.length > 0 ? [`The app has no value for ${someOf(names)}`] : []),
      `To write it here, run "${command}"`,
    ].join('. ')
  if ('example' in settings) return exists(inputs.root, settings.example) ? reason() : `there is no ${settings.example}`
  const drafts = attempt(() => draftAll(inputs, [settings], { addsOptions: false }))
  const [draft] = drafts instanceof ParamsError ? [] : drafts
  if (draft && !isDraft(draft)) return draft.reason
  const isRequired = (key: Path): number => Number(draft?.input.dist.schema.at(key).required === true)
  const missing = pathsInState(draft?.plan.keys ?? [], 'missing').sort((a, b) => isRequired(b) - isRequired(a))
  return reason(missing.map((key) => nameOf(settings, key)))
}
