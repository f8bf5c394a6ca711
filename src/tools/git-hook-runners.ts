// Tools that keep a project's git hooks: husky, lefthook, simple-git-hooks and Git LFS. `top` is the top of the checkout.
import { type Finding, findingAt } from '../findings/finding'
import { readText } from '../formats/text/text-file'
import { pathFrom } from '../project/find'
import { readManifest } from '../project/manifest'
import { gitFields, gitLine } from '../system/git'
import { path } from '../system/node'
import { exists, listFolder } from '../system/read'
import { readBytes } from '../system/read-bytes'

const LEFTHOOK_FILES = ['', '.', '.config/'].flatMap((start) =>
  ['yml', 'yaml', 'json', 'jsonc'].map((ending) => `${start}lefthook.${ending}`),
)

/** The hooks that a tool writes whole, so that it would overwrite our line or fail beside it. */
export interface TakenHooks {
  hooks: string[]
  findings: Finding[]
}

/** A fresh clone is not pointed at husky's folder until its `prepare` script has run, which is after our hook. */
export function huskyFolder(root: string, top: string, hooks: string): string | undefined {
  if (path.basename(hooks) === '_' && (exists(hooks, 'h') || hooks.includes('.husky'))) return path.dirname(hooks)
  if (gitLine(top, ['config', '--local', 'core.hooksPath'])) return undefined
  const folder = [root, top].find((each) => exists(each, '.husky'))
  return folder && path.join(folder, '.husky')
}

/** Absolute. */
export function lefthookFile(top: string): string | undefined {
  return LEFTHOOK_FILES.map((file) => path.join(top, file)).find((file) => exists(top, file))
}

/** `lineFor` gives the line that a hook should run. */
export function takenBySimpleGitHooks<Hook extends string>(
  root: string,
  top: string,
  wanted: readonly Hook[],
  lineFor: (hook: Hook) => string,
): TakenHooks {
  const config = simpleGitHooksConfig(root) ?? simpleGitHooksConfig(top)
  if (!config) return { hooks: [], findings: [] }
  const file = pathFrom(root, config.file)
  const hooks = wanted.filter((hook) => config.text.includes(hook))
  const findings = hooks
    .filter((hook) => !config.text.includes(`git-hook ${hook}`))
    .map((hook) => {
      const cause = `simple-git-hooks writes the ${hook} hook, so it is left as it is.`
      return findingAt({ file }, 'GIT_HOOK', cause, `Have it run: ${lineFor(hook)}`)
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
export function takenByGitLfs(top: string, folder: string, wanted: readonly string[]): TakenHooks {
  const isInUse = gitFields(top, ['grep', '-lzE', '^[^#]*filter=lfs', '--', ':(glob)**/.gitattributes'])?.length
  const isItsOwn = (hook: string): boolean => {
    const script = readBytes(folder, hook)?.toString()
    if (script === undefined) return Boolean(isInUse)
    return /^#!\/bin\/sh\s+(?:command -v git-lfs .*\s+)?git lfs [a-z-]+ "\$@"\s*$/.test(script)
  }
  const hooks = wanted.filter((hook) => hook !== 'post-rewrite' && isItsOwn(hook))
  const cause = `Git LFS needs ${hooks.join(', ')} to itself, so no line is added there.`
  const fix = 'Run "params build" after a pull, or keep your git hooks with husky or lefthook.'
  return { hooks, findings: hooks.length > 0 ? [findingAt({}, 'GIT_HOOK', cause, fix)] : [] }
}
