// Where each git hook's line goes: to husky or lefthook where they own the hook, else where git looks for it.

import { type Finding, findingAt } from '../../findings/finding'
import type { Edit, SetEdit } from '../../formats/editing/edit-tree'
import { nodeAt, type Path, scalarOf, textOf } from '../../formats/tree'
import type { ProcessEnv } from '../../project/block'
import { editedFile, readToEdit } from '../../project/edit-file'
import { isSameEnvironment } from '../../project/environment-names'
import { foldersAbove, pathFrom } from '../../project/find'
import { isDependency } from '../../project/installed'
import { ifPossible } from '../../system/errors'
import { gitFields, gitLine, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { exists, isInside, realPath, statOf } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { type FileWrite, writeFiles } from '../../system/write'
import { isCi } from '../../tools/ci'
import { huskyFolder, lefthookFile, takenByGitLfs, takenBySimpleGitHooks } from '../../tools/git-hook-runners'
import { omitsDevDependencies } from '../../tools/package-managers/running'
import { joinChanges, type SetUpChanges } from '../changes'
import {
  HOOKS,
  type Hook,
  hookLine,
  type InstallPlace,
  installedPaths,
  isShellScript,
  withLine,
  withoutLine,
} from './line'

const NEW_SCRIPT = '#!/bin/sh\n'

/** Where a project's git hooks are kept. */
interface HookPlaces {
  /** The top of the checkout. */
  top: string
  where: InstallPlace
  /** Absolute: the folder of the scripts, which is husky's if the project has that. */
  folder: string
  isHusky: boolean
  /** Whether that folder is this clone's own, and not committed or shared with other repositories. */
  isInClone: boolean
  /** lefthook's configuration, from the project. */
  lefthook: string | undefined
}

function hookPlacesOf(root: string): HookPlaces {
  const top = requireRepository(root, 'A git hook')
  const [hooks = '', gitFolder = ''] =
    gitLine(top, ['rev-parse', '--git-path', 'hooks', '--git-common-dir'])?.split('\n') ?? []
  const husky = huskyFolder(root, top, path.resolve(top, hooks))
  const folder = husky ?? path.resolve(top, hooks)
  const lefthook = husky ? undefined : lefthookFile(top)
  return {
    top,
    where: installPlaceOf(root, top),
    folder,
    isHusky: husky !== undefined,
    isInClone: isInside(realPath(top, gitFolder), realPath(top, folder)),
    lefthook: lefthook && pathFrom(root, lefthook),
  }
}

/** The key under which lefthook's configuration has our line. */
function lefthookPath(hook: Hook, { installed, project }: InstallPlace): Path {
  return [hook, 'commands', ['parameter-handler', installed, project].filter((part) => part !== '.').join(' ')]
}

function installPlaceOf(root: string, top: string): InstallPlace {
  const holdsUs = (folder: string): boolean =>
    exists(folder, '.pnp.cjs') || exists(folder, 'node_modules/parameter-handler')
  const installed = [root, ...foldersAbove(root)].find(holdsUs) ?? root
  return {
    installed: pathFrom(top, installed),
    project: pathFrom(installed, root),
    isPlugAndPlay: exists(installed, '.pnp.cjs'),
  }
}

/** For the `team`, committed files may change. For a `clone`, only its own .git may. */
export function planGitHooks(root: string, reach: 'team' | 'clone'): SetUpChanges {
  const places = hookPlacesOf(root)
  const { top, where, folder, lefthook } = places
  if (reach === 'clone' && !places.isInClone) return joinChanges([])

  const inLefthook = lefthook ? planLefthook(root, lefthook, where, reach) : undefined
  const wanted = HOOKS.filter((hook) => !inLefthook?.hooks.includes(hook))
  const taken = places.isHusky
    ? []
    : [takenBySimpleGitHooks(root, top, wanted, (hook) => hookLine(hook, where)), takenByGitLfs(top, folder, wanted)]
  const free = wanted.filter((hook) => !taken.some(({ hooks }) => hooks.includes(hook)))
  const scripts = joinChanges(free.map((hook) => planScript(root, hook, places)))
  if (scripts.writes.length > 0)
    scripts.steps.push(`${pathFrom(root, folder)}: added a line to ${hooksIn(scripts.writes)}`)
  return joinChanges([{ findings: committedPackages(places) }, inLefthook ?? {}, ...taken, scripts])
}

/** How the hooks reach a teammate: git does not clone them. Returns what was done, and never fails a build. */
export function installGitHooks(root: string, processEnv: ProcessEnv): string[] {
  const isProduction = omitsDevDependencies(processEnv) ?? isSameEnvironment('prod', processEnv.NODE_ENV?.trim() ?? '')
  if (isProduction || isCi(processEnv) || isDependency(root)) return []
  const install = (): string[] => {
    const { writes, steps } = planGitHooks(root, 'clone')
    writeFiles(root, writes)
    return steps
  }
  return ifPossible(install) ?? []
}

/** Takes our line out of each git hook. A script that had nothing else is deleted. */
export function planGitHookRemoval(root: string): Partial<SetUpChanges> {
  const places = ifPossible(() => hookPlacesOf(root))
  if (!places) return {}
  const { where, folder, lefthook } = places
  const writes = HOOKS.flatMap((hook) => {
    const name = pathFrom(root, path.join(folder, hook))
    const old = readScript(root, name) ?? ''
    const script = withoutLine(old, where)
    return script === old ? [] : { name, content: script === NEW_SCRIPT ? null : Buffer.from(script, 'latin1') }
  })
  const steps = writes.length > 0 ? [`${pathFrom(root, folder)}: removed a line from ${hooksIn(writes)}`] : []
  return joinChanges([{ writes, steps }, lefthook ? planLefthookRemoval(root, lefthook, where) : {}])
}

const hooksIn = (writes: readonly FileWrite[]): string => writes.map(({ name }) => path.basename(name)).join(', ')

/** Byte for byte, so that a script in any encoding stays as it is. */
const readScript = (root: string, name: string): string | undefined => readBytes(root, name)?.toString('latin1')

function planScript(root: string, hook: Hook, { folder, where, isHusky }: HookPlaces): Partial<SetUpChanges> {
  const name = pathFrom(root, path.join(folder, hook))
  const [line, old] = [hookLine(hook, where), readScript(root, name)]
  const script = withLine(old ?? NEW_SCRIPT, Buffer.from(line).toString('latin1'), where)
  if (script === old) return {}
  const isLink = realPath(root, name) !== path.join(realPath(root, path.dirname(name)), hook)
  // husky runs its scripts with sh, whatever their mode.
  const isOff = !isHusky && process.platform !== 'win32' && ((statOf(root, name)?.mode ?? 0o100) & 0o100) === 0
  const obstacle = [
    isLink && 'a symbolic link',
    !isShellScript(old ?? '') && 'no shell script',
    isOff && 'not executable',
  ].find(Boolean)
  const mode = old === undefined ? 0o755 : undefined
  if (!obstacle) return { writes: [{ name, content: Buffer.from(script, 'latin1'), mode }] }
  const cause = `this hook is ${obstacle}, so it is left as it is.`
  return { findings: [findingAt({ file: name }, 'GIT_HOOK', cause, `Have it run: ${line}`)] }
}

/**
 * `hooks` are those whose line lefthook will run. It adds only to hooks that lefthook runs already, since a new one would
 * have each checkout obey the branch's lefthook.yml.
 */
function planLefthook(
  root: string,
  name: string,
  where: InstallPlace,
  reach: 'team' | 'clone',
): Partial<SetUpChanges> & { hooks: Hook[] } {
  const config = readToEdit(root, name).root
  const hooks = HOOKS.filter((hook) => nodeAt(config, [hook])?.kind === 'map')
  const editFor = (hook: Hook): SetEdit => ({
    kind: 'set',
    path: [...lefthookPath(hook, where), 'run'],
    value: scalarOf(hookLine(hook, where, '{0}')),
  })
  const hasLine = ({ path: keys, value }: SetEdit): boolean => textOf(nodeAt(config, keys)) === textOf(value)
  const lacking = hooks.filter((hook) => !hasLine(editFor(hook)))
  if (reach === 'clone' || lacking.length === 0) return { hooks: hooks.filter((hook) => !lacking.includes(hook)) }
  const step = `${name}: added a command to ${lacking.join(', ')}`
  return { hooks, writes: [editedFile(root, name, lacking.map(editFor))], steps: [step] }
}

function planLefthookRemoval(root: string, name: string, where: InstallPlace): Partial<SetUpChanges> {
  const config = readToEdit(root, name).root
  const edits = HOOKS.map((hook) => lefthookPath(hook, where))
    .filter((keys) => nodeAt(config, keys))
    .map((keys): Edit => {
      const commands = nodeAt(config, keys.slice(0, -1))
      const isOnlyOne = commands?.kind === 'map' && commands.entries.size === 1
      return { kind: 'remove', path: isOnlyOne ? keys.slice(0, -1) : keys }
    })
  if (edits.length === 0) return {}
  return { writes: [editedFile(root, name, edits)], steps: [`${name}: removed the commands of parameter-handler`] }
}

function committedPackages({ top, where }: HookPlaces): Finding[] {
  if (!gitFields(path.join(top, where.installed), ['ls-files', '-z', ...installedPaths(where)])?.length) return []
  const cause = 'git tracks the installed packages, so the git hooks do nothing: a branch could replace them.'
  return [findingAt({}, 'GIT_HOOK', cause, 'Run "params build" after a pull.')]
}
