// Tools that write whole git hooks, and either overwrite our line or fail beside it.

import { type Finding, findingAt } from '../../findings/finding'
import { readText } from '../../formats/text/text-file'
import { readManifest } from '../../project/manifest'
import { gitFields } from '../../system/git'
import { path } from '../../system/node'
import { listFolder, readBytes } from '../../system/read'
import { type Hook, hookLine } from './line'
import type { HookPlaces } from './places'

interface Owner {
  hooks: Hook[]
  findings: Finding[]
}

/** Which of the hooks are left for us, and what there is to say of the others. */
export function otherOwners(
  root: string,
  places: HookPlaces,
  hooks: readonly Hook[],
): { free: Hook[]; findings: Finding[] } {
  const owners = places.isHusky ? [] : [simpleGitHooks(root, places, hooks), gitLfs(places, hooks)]
  return {
    free: hooks.filter((hook) => !owners.some((owner) => owner.hooks.includes(hook))),
    findings: owners.flatMap(({ findings }) => findings),
  }
}

function simpleGitHooks(root: string, { top, where, nameOf }: HookPlaces, wanted: readonly Hook[]): Owner {
  const config = simpleGitHooksConfig(root) ?? simpleGitHooksConfig(top)
  if (!config) return { hooks: [], findings: [] }
  const file = nameOf(config.file)
  const hooks = wanted.filter((hook) => config.text.includes(hook))
  const findings = hooks
    .filter((hook) => !config.text.includes(`git-hook ${hook}`))
    .map((hook) => {
      const cause = `simple-git-hooks writes the ${hook} hook, so it is left as it is.`
      return findingAt({ file }, 'GIT_HOOK', cause, `Have it run: ${hookLine(hook, where)}`)
    })
  const cause = 'simple-git-hooks deletes the git hooks that it does not know.'
  if (!/preserveUnused["']?\s*:(?!\s*false)/.test(config.text))
    findings.push(findingAt({ file }, 'GIT_HOOK', cause, 'Give it "preserveUnused": true.'))
  return { hooks, findings }
}

/** It is read as text, since it may be code. The key in package.json holds the settings, or the name of their file. */
function simpleGitHooksConfig(folder: string): { file: string; text: string } | undefined {
  const setting = readManifest(folder)['simple-git-hooks']
  const own = listFolder(folder, '.').find((name) => /^\.?simple-git-hooks\.(?:[cm]?js|json)$/.test(name))
  const name = own ?? (typeof setting === 'string' ? setting : undefined)
  if (name !== undefined) return { file: path.resolve(folder, name), text: readText(folder, name)?.text ?? '' }
  return setting === undefined ? undefined : { file: path.join(folder, 'package.json'), text: JSON.stringify(setting) }
}

/** `git lfs install` fails on a hook that is not exactly its own. One that somebody has changed already loses nothing. */
function gitLfs({ top, folder }: HookPlaces, wanted: readonly Hook[]): Owner {
  const isInUse = gitFields(top, ['grep', '-lzE', '^[^#]*filter=lfs', '--', ':(glob)**/.gitattributes'])?.length
  const isItsOwn = (hook: Hook): boolean => {
    const script = readBytes(folder, hook)?.toString()
    if (script === undefined) return Boolean(isInUse)
    return /^#!\/bin\/sh\s+(?:command -v git-lfs .*\s+)?git lfs [a-z-]+ "\$@"\s*$/.test(script)
  }
  const hooks = wanted.filter((hook) => hook !== 'post-rewrite' && isItsOwn(hook))
  const cause = `Git LFS needs ${hooks.join(', ')} to itself, so no line is added there.`
  const fix = 'Run "params build" after a pull, or keep your git hooks with husky or lefthook.'
  return { hooks, findings: hooks.length > 0 ? [findingAt({}, 'GIT_HOOK', cause, fix)] : [] }
}
