// Where each git hook's line goes: to husky or lefthook where they own the hook, else where git looks for it.

import { type Finding, findingAt } from '../../findings/finding'
import { editDocument } from '../../formats/edit-document'
import { formatOfName, parseDocument } from '../../formats/registry'
import { bytesFor, readText } from '../../formats/text/text-file'
import { nodeAt, scalarOf, textOf } from '../../formats/tree'
import { gitFields } from '../../system/git'
import { path } from '../../system/node'
import { readBytes, realPath, statOf } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { HOOKS, type Hook, hookLine, type InstallPlace, installedPaths, isShellScript, withLine } from './line'
import { otherOwners } from './other-owners'
import type { HookPlaces } from './places'
import { hookPlacesOf, lefthookPath } from './places'

export interface HooksPlan {
  writes: FileWrite[]
  steps: string[]
  findings: Finding[]
}

/** For the `team`, committed files may change. For a `clone`, only its own .git may. */
export function planGitHooks(root: string, reach: 'team' | 'clone'): HooksPlan {
  const places = hookPlacesOf(root)
  const { where, folder, lefthook, nameOf } = places
  const plan: HooksPlan = { writes: [], steps: [], findings: committedPackages(places) }
  if (reach === 'clone' && !places.isInClone) return plan

  const handled = lefthook ? planLefthook(root, lefthook, where, reach, plan) : []
  const others = otherOwners(
    root,
    places,
    HOOKS.filter((hook) => !handled.includes(hook)),
  )
  plan.findings.push(...others.findings)
  const added = others.free.filter((hook) =>
    planScript(root, nameOf(path.join(folder, hook)), hook, where, { plan, isSourced: places.isHusky }),
  )
  if (added.length > 0) plan.steps.push(`${nameOf(folder)}: added a line to ${added.join(', ')}`)
  return plan
}

/** It adds only to hooks that lefthook runs already. A new one would have each checkout obey the branch's lefthook.yml. */
function planLefthook(root: string, name: string, where: InstallPlace, reach: string, plan: HooksPlan): Hook[] {
  const old = readText(root, name)
  const document = parseDocument(formatOfName(name), old?.text ?? '', name)
  const managed = HOOKS.filter((hook) => nodeAt(document.root, [hook])?.kind === 'map')
  const edits = managed
    .map((hook) => ({
      kind: 'set' as const,
      path: [...lefthookPath(hook, where), 'run'],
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

function committedPackages({ top, where }: HookPlaces): Finding[] {
  if (!gitFields(path.join(top, where.installed), ['ls-files', '-z', ...installedPaths(where)])?.length) return []
  const cause = 'git tracks the installed packages, so the git hooks do nothing: a branch could replace them.'
  return [findingAt({}, 'GIT_HOOK', cause, 'Run "params build" after a pull.')]
}
