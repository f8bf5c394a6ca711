// Puts our call into the install scripts of a package.json, and takes it out again.

import type { Edit } from '../formats/editing/edit-tree'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { scalarOf } from '../formats/tree'
import { type HookEvent, hookOf, scriptOf, servesMembers, shadowOfCommand } from '../project/install-script'
import { mayBePublished } from '../project/manifest'
import type { Project } from '../project/project'
import { monorepoOf } from '../project/workspaces'

/** The new text of each script that changes. An empty one is to be removed. */
type ScriptChanges = Partial<Record<HookEvent, string>>

/** It lets the script pass where the command is not installed, and only then. */
const GUARD = ' || test $? = 127'

/** The edits of the root's package.json. `configured` are the packages that have a block, as they will be. */
export function planInstallScript(
  top: Project,
  configured: readonly Project[],
  isMonorepo: boolean,
): { edits: Edit[]; steps: string[]; forMembers: boolean } {
  // A member with a hook of its own is served already.
  const forMembers =
    servesMembers(top.manifest) || configured.some(({ home, manifest }) => home !== '.' && !hookOf(manifest))
  const hasOwnFiles = configured.some(
    ({ home, files, textFiles }) => home === '.' && files.length + textFiles.length > 0,
  )
  const isNeeded = forMembers || (hasOwnFiles && !servesMembers(monorepoOf(top.root)?.manifest ?? {}))
  const hasDistFiles = configured.some(({ files }) => files.some(({ isExample }) => !isExample))
  const scripts = isNeeded ? withHook(top, { isMonorepo, forMembers, hasDistFiles }) : {}
  const hook = hookOf({ scripts })
  if (!hook) return { edits: [], steps: [], forMembers }
  const why = hook.event === 'prepare' ? ", which does not happen on the machines of this package's users" : ''
  const step = `package.json: "${hook.event}" now runs "${hook.call}"${why}`
  return { edits: scriptEdits(top.manifest, scripts), steps: [step], forMembers }
}

interface HookNeeds {
  isMonorepo: boolean
  /** It builds the members' files too. */
  forMembers: boolean
  /** Some file has a `dist-file`, whose absence is an error unless the hook says otherwise. */
  hasDistFiles: boolean
}

/** A hook that somebody has written in another shape only gets the flags. */
function withHook({ root, manifest }: Project, { isMonorepo, forMembers, hasDistFiles }: HookNeeds): ScriptChanges {
  const isShadowed = shadowOfCommand(root) !== undefined
  const old = hookOf(manifest)
  const flags = [forMembers && '--workspaces', (forMembers || hasDistFiles) && '--if-present']
  const lacking = flags.filter((flag) => flag && !old?.call.includes(flag))
  const name = isShadowed ? 'parameter-handler' : 'params'
  const call = [(old?.call ?? 'params build').replace(/^params/, name), ...lacking].join(' ')
  const removed = withoutHook(manifest)
  if (old && !removed)
    return lacking.length > 0 || isShadowed ? { [old.event]: old.script.replace(old.call, () => call) } : {}

  // A published package that has dist files may mean them to be built for its users.
  const event = old && hasDistFiles ? old.event : isPublished(manifest) ? 'prepare' : (old?.event ?? 'postinstall')
  // "npm ci --omit=dev" and "npm ci --workspace" run the root's script without installing all of its dependencies.
  const mayBeAbsent = event === 'prepare' || isMonorepo || isDevDependency(manifest) || old?.script.includes(GUARD)
  const [hook, rest] = [mayBeAbsent ? call + GUARD : call, removed?.[event] ?? scriptOf(manifest, event)]
  // The hook runs first, since the rest of the script may need the parameters.
  const script = rest === '' ? hook : `${grouped(hook)} && ${grouped(rest)}`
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

export function scriptEdits({ scripts }: JsonObject, changes: ScriptChanges): Edit[] {
  const changed = Object.entries(changes)
  const isEmptied =
    changed.length > 0 && Object.values({ ...(scripts as object), ...changes }).every((text) => text === '')
  if (isEmptied) return [{ kind: 'remove', path: ['scripts'] }]
  return changed.map(([event, text]) =>
    text === ''
      ? { kind: 'remove', path: ['scripts', event] }
      : { kind: 'set', path: ['scripts', event], value: scalarOf(text) },
  )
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
