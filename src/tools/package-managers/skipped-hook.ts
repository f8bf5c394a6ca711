// Set-ups in which an install does not run the `postinstall` hook.

import os from 'node:os'
import { type Finding, findingAt } from '../../findings/finding'
import { readText } from '../../formats/text/text-file'
import type { ProcessEnv } from '../../project/block'
import { fromProject } from '../../project/find'
import { PNPM_WORKSPACE } from '../../project/workspaces'
import { ifPossible } from '../../system/errors'
import { path } from '../../system/node'
import { isCi } from '../ci'
import type { Installer } from './installer'

const IN_NPMRC = /^[ \t]*ignore-scripts[ \t]*=[ \t]*"?(\w+)/gm
const IGNORE_SCRIPTS: Record<Installer['name'], [file: string, setting: RegExp][]> = {
  npm: [['.npmrc', IN_NPMRC]],
  pnpm: [
    [PNPM_WORKSPACE, /^ignoreScripts:[ \t]*(\w+)/gm],
    ['.npmrc', IN_NPMRC],
  ],
  yarn: [
    ['.yarnrc', /^[ \t]*"?(?:--(?:install\.)?)?ignore-scripts"?[ \t]+"?(\w+)/gm],
    ['.npmrc', IN_NPMRC],
  ],
  bun: [
    ['bunfig.toml', /^[ \t]*ignoreScripts[ \t]*=[ \t]*(\w+)/gm],
    ['.npmrc', IN_NPMRC],
  ],
}

/** The value that a settings file gives last. */
export function settingIn(folder: string, file: string, setting: RegExp): string | undefined {
  const text = ifPossible(() => readText(folder, file))?.text ?? ''
  return [...text.matchAll(setting)].at(-1)?.[1]
}

/** What no setting of ours can mend. Git hooks are the way round it. */
export function skippedDespiteSettings(
  root: string,
  installer: Installer,
  processEnv: ProcessEnv,
): Finding | undefined {
  const fix = 'Run "params init --git-hooks" to build after each pull, and "params build" once in a new clone.'
  if (installer.name === 'yarn' && (installer.version?.[0] ?? 1) >= 2) {
    const cause = 'yarn 2 and later run the hook only when a dependency has changed, so a new setting does not arrive.'
    return findingAt({}, 'HOOK_SKIPPED', cause, fix)
  }
  const inProject = IGNORE_SCRIPTS[installer.name].map(([file, setting]) => ({
    place: fromProject(root, installer.folder, file),
    value: settingIn(installer.folder, file, setting),
  }))
  // What a CI machine does to its installs is not the project's doing.
  const onMachine = isCi(processEnv)
    ? []
    : [
        {
          place: 'the environment',
          value: processEnv.npm_config_ignore_scripts ?? processEnv.NPM_CONFIG_IGNORE_SCRIPTS,
        },
        { place: '~/.npmrc', value: settingIn(path.resolve(processEnv.HOME ?? os.homedir()), '.npmrc', IN_NPMRC) },
      ]
  const winner = [...inProject, ...onMachine].find(({ value }) => value)
  if (winner?.value !== 'true') return undefined
  return findingAt({}, 'HOOK_SKIPPED', `ignore-scripts is on in ${winner.place}, so no install runs the hook.`, fix)
}
