// The `postinstall` script that runs the build.
import { isJsonObject, type JsonObject } from '../formats/json/data'

const HOOK = 'params build'
const CALL = /\bparams\s+build\b[^&|;)]*?(?=\s*(?:[&|;)]|$))/

function postinstallOf({ scripts }: JsonObject): string {
  return isJsonObject(scripts) && typeof scripts.postinstall === 'string' ? scripts.postinstall.trim() : ''
}

export function hasHook(manifest: JsonObject): boolean {
  return CALL.test(postinstallOf(manifest))
}

export function servesMembers(manifest: JsonObject): boolean {
  return CALL.exec(postinstallOf(manifest))?.[0].includes('--workspaces') === true
}

/** Undefined if the hook is right already. It runs first, since the rest of the script may need the parameters. */
export function hookScript(manifest: JsonObject, forMembers: boolean): string | undefined {
  const existing = postinstallOf(manifest)
  const flag = forMembers ? ' --workspaces' : ''
  if (CALL.test(existing)) return flag && !servesMembers(manifest) ? existing.replace(CALL, `$&${flag}`) : undefined
  if (existing === '') return HOOK + flag
  // Without brackets, `a || b` would hide a failed build.
  return `${HOOK}${flag} && ${/\|\||;/.test(existing) ? `(${existing})` : existing}`
}
