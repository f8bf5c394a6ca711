// Where each git hook's line goes: to husky or lefthook where they own the hook, else where git looks for it.

import { type Finding, findingAt } from '../../findings/finding'
import { editDocument } from '../../formats/edit-document'
import { formatOfName, parseDocument } from '../../formats/registry'
import { bytesFor, readText } from '../../formats/text/text-file'
import { nodeAt, scalarOf, textOf } from '../../formats/tree'
import { foldersAbove, fromProject } from '../../project/find'
import { readManifest } from '../../project/manifest'
import { gitFields, gitLine, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { exists, isInside, readBytes, realPath, statOf } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { HOOKS, type Hook, hookLine, type InstallPlace, installedPaths, isShellScript, withLine } from './line'

export interface HooksPlan {
  writes: FileWrite[]
  steps: string[]
  findings: Finding[]
}

const LEFTHOOK_FILES = ['', '.', '.config/'].flatMap((start) =>
  ['yml', 'yaml', 'json', 'jsonc'].map((ending) => `${start}lefthook.${ending}`),
)

/** For the `team`, committed files may change. For a `clone`, only its own .git may. */
export function planGitHooks(root: string, reach: 'team' | 'clone'): HooksPlan {
  const top = requireRepository(root, 'A git hook')
  const [hooks = '', gitFolder = ''] =
    gitLine(top, ['rev-parse', '--git-path', 'hooks', '--git-common-dir'])?.split('\n') ?? []
  const where = installPlaceOf(root, top)
  const husky = huskyFolder(root, top, path.resolve(top, hooks))
  const folder = husky ?? path.resolve(top, hooks)
  const plan: HooksPlan = { writes: [], steps: [], findings: obstacles(root, top, where) }
  if (reach === 'clone' && !isInside(realPath(top, gitFolder), realPath(top, folder))) return plan

  const name = (file: string): string => fromProject(root, top, path.relative(top, file))
  const lefthook = LEFTHOOK_FILES.find((file) => exists(top, file))
  const handled = lefthook && !husky ? planLefthook(root, name(path.join(top, lefthook)), where, reach, plan) : []
  const added = HOOKS.filter((hook) => !handled.includes(hook)).filter((hook) =>
    planScript(root, name(path.join(folder, hook)), hook, where, { plan, isSourced: husky !== undefined }),
  )
  if (added.length > 0) plan.steps.push(`${name(folder)}: added a line to ${added.join(', ')}`)
  return plan
}

function installPlaceOf(root: string, top: string): InstallPlace {
  const holdsUs = (folder: string): boolean =>
    exists(folder, '.pnp.cjs') || exists(folder, 'node_modules/parameter-handler')
  const installed = [root, ...foldersAbove(root)].find(holdsUs) ?? root
  const between = (from: string, to: string): string => path.relative(from, to).split(path.sep).join('/') || '.'
  return {
    installed: between(top, installed),
    project: between(installed, root),
    isPlugAndPlay: exists(installed, '.pnp.cjs'),
  }
}

/** A fresh clone is not pointed at husky's folder until its `prepare` script has run, which is after our hook. */
function huskyFolder(root: string, top: string, hooks: string): string | undefined {
  if (path.basename(hooks) === '_' && (exists(hooks, 'h') || hooks.includes('.husky'))) return path.dirname(hooks)
  if (gitLine(top, ['config', '--local', 'core.hooksPath'])) return undefined
  const folder = [root, top].find((each) => exists(each, '.husky'))
  return folder && path.join(folder, '.husky')
}

/** It adds only to hooks that lefthook runs already. A new one would have each checkout obey the branch's lefthook.yml. */
function planLefthook(root: string, name: string, where: InstallPlace, reach: string, plan: HooksPlan): Hook[] {
  const old = readText(root, name)
  const document = parseDocument(formatOfName(name), old?.text ?? '', name)
  const managed = HOOKS.filter((hook) => nodeAt(document.root, [hook])?.kind === 'map')
  const command = ['parameter-handler', where.installed, where.project].filter((part) => part !== '.').join(' ')
  const edits = managed
    .map((hook) => ({
      kind: 'set' as const,
      path: [hook, 'commands', command, 'run'],
      value: scalarOf(hookLine(hook, where, '{0}')),
    }))
    .filter(({ path: keys, value }) => textOf(nodeAt(document.root, keys)) !== value.value)
  const lacking = edits.map(({ path: [hook] }) => hook)
  if (reach === 'clone') return managed.filter((hook) => !lacking.includes(hook))
  if (edits.length > 0) {
    plan.writes.push({ name, content: bytesFor(name, editDocument(document, edits).text, old?.encoding).bytes })
    plan.steps.push(`${name}: added a command to ${lacking.join(', ')}`)
  }
  return managed
}

/** Returns whether the file changes. husky runs its scripts with sh, whatever their mode. */
function planScript(
  root: string,
  name: string,
  hook: Hook,
  where: InstallPlace,
  { plan, isSourced }: { plan: HooksPlan; isSourced: boolean },
): boolean {
  const line = hookLine(hook, where)
  // Byte for byte, so that a script in any encoding stays as it is.
  const old = readBytes(root, name)?.toString('latin1')
  const bytesOfLine = Buffer.from(line).toString('latin1')
  const script = withLine(old ?? '#!/bin/sh\n', bytesOfLine, where)
  if (script === old) return false
  const isLink = realPath(root, name) !== path.join(realPath(root, path.dirname(name)), hook)
  const isOff = !isSourced && process.platform !== 'win32' && ((statOf(root, name)?.mode ?? 0o100) & 0o100) === 0
  const obstacle = isLink
    ? 'a symbolic link'
    : !isShellScript(old ?? '')
      ? 'no shell script'
      : isOff && 'not executable'
  if (obstacle) {
    const cause = `this hook is ${obstacle}, so it is left as it is.`
    plan.findings.push(findingAt({ file: name }, 'GIT_HOOK', cause, `Have it run: ${line}`))
  } else plan.writes.push({ name, content: Buffer.from(script, 'latin1'), mode: old === undefined ? 0o755 : undefined })
  return !obstacle
}

function obstacles(root: string, top: string, where: InstallPlace): Finding[] {
  const findings: Finding[] = []
  if (gitFields(path.join(top, where.installed), ['ls-files', '-z', ...installedPaths(where)])?.length) {
    const cause = 'git tracks the installed packages, so the git hooks do nothing: a branch could replace them.'
    findings.push(findingAt({}, 'GIT_HOOK', cause, 'Run "params build" after a pull.'))
  }
  const rival = readManifest(root)['simple-git-hooks']
  if (rival !== undefined && !JSON.stringify(rival).includes('preserveUnused')) {
    const cause = 'simple-git-hooks deletes the git hooks that it does not know.'
    findings.push(findingAt({ file: 'package.json' }, 'GIT_HOOK', cause, 'Give it "preserveUnused": true.'))
  }
  return findings
}
