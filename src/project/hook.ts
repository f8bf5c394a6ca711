// The `postinstall` script that runs the build.

import { isJsonObject, type JsonObject } from '../formats/json/data'
import { attempt } from '../system/errors'
import { listFolder } from '../system/read'
import { foldersAbove } from './find'
import { readManifest } from './manifest'

const CALL = /\b(?:params|parameter-handler)\s+build\b[^&|;)]*?(?=\s*(?:[&|;)]|$))/

function postinstallOf({ scripts }: JsonObject): string {
  return isJsonObject(scripts) && typeof scripts.postinstall === 'string' ? scripts.postinstall.trim() : ''
}

export function hasHook(manifest: JsonObject): boolean {
  return CALL.test(postinstallOf(manifest))
}

export function servesMembers(manifest: JsonObject): boolean {
  return CALL.exec(postinstallOf(manifest))?.[0].includes('--workspaces') === true
}

/** A file that cmd.exe would run in place of the command, since it looks in the working directory first. */
export function shadowOfCommand(folder: string): string | undefined {
  return listFolder(folder, '.').find((name) => /^params\.(?:js|jse|vbs|wsf|bat|cmd|com|exe)$/i.test(name))
}

export function usesShortName(manifest: JsonObject): boolean {
  return CALL.exec(postinstallOf(manifest))?.[0].startsWith('params') === true
}

/** Undefined if the hook is right already. It runs first, since the rest of the script may need the parameters. */
export function hookScript(manifest: JsonObject, forMembers: boolean, isShadowed = false): string | undefined {
  const existing = postinstallOf(manifest)
  const name = isShadowed ? 'parameter-handler' : 'params'
  const flag = forMembers && !servesMembers(manifest) ? ' --workspaces' : ''
  const mended = existing.replace(CALL, (call) => (isShadowed ? call.replace(/^params/, name) : call) + flag)
  if (CALL.test(existing)) return mended === existing ? undefined : mended
  if (existing === '') return `${name} build${flag}`
  // Without brackets, `a || b` would hide a failed build.
  return `${name} build${flag} && ${/\|\||;/.test(existing) ? `(${existing})` : existing}`
}

/** Whether an install builds this package, by its own hook or by a monorepo root's. */
export function isBuiltOnInstall(root: string, manifest: JsonObject): boolean {
  return (
    hasHook(manifest) ||
    foldersAbove(root).some((folder) => attempt(() => servesMembers(readManifest(folder))) === true)
  )
}
