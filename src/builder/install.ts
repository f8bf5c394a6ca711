// An install runs on every machine, and an example suits only a developer's.

import type { Checkout } from '../checkout/checkout'
import { someOf } from '../findings/finding'
import { isDevelopmentOrTest } from '../project/environment-names'
import { type FileSettings, pathInPackage, type TextSettings } from '../project/file-settings'
import { nameOf } from '../project/names'
import type { Project } from '../project/project'
import type { Key } from '../sync/keys'
import { ifPossible } from '../system/errors'
import { foldersInWorktrees, hasGitIdentity } from '../system/git'
import { path } from '../system/node'
import { exists } from '../system/read'
import { isCi } from '../tools/ci'
import { omitsDevDependencies } from '../tools/package-managers/running'
import { draftAll, isDraft } from './draft-files'

/** The files that a hook does not write on this machine, each with the reason in words. */
export function filesThatHookSkips(
  checkout: Checkout,
  projects: readonly Project[],
  isPersonThere: (() => boolean) | undefined,
  command: string,
): Map<FileSettings | TextSettings, string> {
  const unsuited = projects
    .flatMap(({ files, textFiles }) => [...files.filter((file) => file.isExample), ...textFiles])
    .filter((file) => !isDevelopersMachine(checkout, file))
  if (unsuited.length === 0 || isPersonThere?.()) return new Map()
  return new Map(unsuited.map((settings) => [settings, reasonToLeave(checkout, settings, command)]))
}

/** It looks for signs of a developer, and not of a host, since an image build sets no variable at all. */
function isDevelopersMachine(checkout: Checkout, settings: FileSettings | TextSettings): boolean {
  const { root } = checkout
  const environment = ifPossible(() => checkout.environmentOf(settings))
  const isLive = environment !== undefined && !isDevelopmentOrTest(environment)
  if (isLive || omitsDevDependencies(checkout.processEnv) || isCi(checkout.processEnv)) return false
  const home = path.resolve(root, settings.home)
  const hasFile = (folder: string): boolean => exists(folder, pathInPackage(settings))
  return hasFile(home) || hasGitIdentity(home) || foldersInWorktrees(home).some(hasFile)
}

/** A fault in a file that is left alone must not fail the install. */
function reasonToLeave(checkout: Checkout, settings: FileSettings | TextSettings, command: string): string {
  const reason = (names: readonly string[] = []): string =>
    [
      "an install writes it only on a developer's machine",
      ...(names.length > 0 ? [`The app has no value for ${someOf(names)}`] : []),
      `To write it here, run "${command}"`,
    ].join('. ')
  if ('example' in settings)
    return exists(checkout.root, settings.example) ? reason() : `there is no ${settings.example}`
  const [draft] = ifPossible(() => draftAll(checkout, [settings], {})) ?? []
  if (!draft || !isDraft(draft)) return draft?.reason ?? reason()
  const { states, keys, dist } = draft.file
  const isRequired = (key: Key): number => Number(dist.schema.at(key.path).required === true)
  const missing = states.keysIn('missing', keys).sort((a, b) => isRequired(b) - isRequired(a))
  return reason(missing.map((key) => nameOf(settings, key.path)))
}
