// Puts our call into the install scripts of a package.json, and takes it out again.

import type { JsonObject } from '../formats/json/data'
import { isJsonObject } from '../formats/json/data'
import { type HookEvent, hookOf, scriptOf } from '../project/hook'
import { mayBePublished } from '../project/manifest'

/** The new text of each script that changes. An empty one is to be removed. */
export type ScriptChanges = Partial<Record<HookEvent, string>>

export interface HookNeeds {
  isMonorepo: boolean
  /** It builds the members' files too. */
  forMembers: boolean
  /** Some file has a `dist-file`, whose absence is an error unless the hook says otherwise. */
  hasDistFiles: boolean
  /** A file in the package would be started in place of `params`. */
  isShadowed: boolean
}

/** It lets the script pass where the command is not installed, and only then. */
const GUARD = ' || test $? = 127'

/** A hook that somebody has written in another shape only gets the flags. */
export function withHook(manifest: JsonObject, needs: HookNeeds): ScriptChanges {
  const { isMonorepo, forMembers, hasDistFiles, isShadowed } = needs
  const old = hookOf(manifest)
  const flags = [forMembers && '--workspaces', (forMembers || hasDistFiles) && '--if-present']
  const lacking = flags.filter((flag) => flag && !old?.call.includes(flag))
  const call = [
    (old?.call ?? 'params build').replace(/^params/, isShadowed ? 'parameter-handler' : 'params'),
    ...lacking,
  ].join(' ')
  const removed = withoutHook(manifest)
  if (old && !removed)
    return lacking.length > 0 || isShadowed ? { [old.event]: old.script.replace(old.call, () => call) } : {}

  // A published package that has dist files may mean them to be built for its users.
  const event = old && hasDistFiles ? old.event : isPublished(manifest) ? 'prepare' : (old?.event ?? 'postinstall')
  // "npm ci --omit=dev" and "npm ci --workspace" run the root's script without installing all of its dependencies.
  const mayBeAbsent = event === 'prepare' || isMonorepo || isDevDependency(manifest) || old?.script.includes(GUARD)
  const script = joined(mayBeAbsent ? call + GUARD : call, removed?.[event] ?? scriptOf(manifest, event))
  return old?.event === event && old.script === script ? {} : { ...removed, [event]: script }
}

/** Undefined if there is no hook, or it is not in the shape that `withHook` gives it. */
export function withoutHook(manifest: JsonObject): ScriptChanges | undefined {
  const hook = hookOf(manifest)
  if (!hook) return undefined
  const { event, script, call } = hook
  if (script === call || script === call + GUARD) return { [event]: '' }
  const start = [`${call} && `, `(${call}${GUARD}) && `].find((each) => script.startsWith(each))
  if (!start) return undefined
  const rest = script.slice(start.length)
  const inner = /^\(([^()]*(?:\([^()]*\)[^()]*)*)\)$/.exec(rest)?.[1]
  return { [event]: inner !== undefined && grouped(inner) === rest ? inner : rest }
}

/** The hook runs first, since the rest of the script may need the parameters. */
function joined(hook: string, rest: string): string {
  return rest === '' ? hook : `${grouped(hook)} && ${grouped(rest)}`
}

/** Without brackets, `a || b` would hide a failed build. */
const grouped = (script: string): string => (/\|\||;/.test(script) ? `(${script})` : script)

/** "npm init" gives every app a name, a version and a `main`, so those alone do not tell. */
function isPublished(manifest: JsonObject): boolean {
  const { version, scripts } = manifest
  const hasSign =
    ['files', 'bin', 'exports', 'types', 'publishConfig'].some((key) => key in manifest) ||
    /"(?:prepublish(?:Only)?|prepack)":/.test(JSON.stringify(scripts ?? ''))
  return mayBePublished(manifest) && version !== undefined && hasSign
}

export function isDevDependency({ devDependencies }: JsonObject): boolean {
  return isJsonObject(devDependencies) && 'parameter-handler' in devDependencies
}
