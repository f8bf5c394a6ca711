// The script in package.json that runs the build at an install.

import { isJsonObject, type JsonObject } from '../formats/json/data'
import { ifPossible } from '../system/errors'
import { listFolder } from '../system/read'
import { foldersAbove } from './find'
import { readManifest } from './manifest'

/** A dependency's `postinstall` runs on its users' machines, and its `prepare` does not. */
const EVENTS = ['postinstall', 'prepare'] as const
export type HookEvent = (typeof EVENTS)[number]

const CALL = /\b(?:params|parameter-handler)\s+build\b[^&|;)]*?(?=\s*(?:[&|;)]|$))/

export interface InstallHook {
  event: HookEvent
  /** The whole script, and our part of it. */
  script: string
  call: string
}

export function scriptOf({ scripts }: JsonObject, event: HookEvent): string {
  const script = isJsonObject(scripts) && scripts[event]
  return typeof script === 'string' ? script.trim() : ''
}

export function hookOf(manifest: JsonObject): InstallHook | undefined {
  for (const event of EVENTS) {
    const script = scriptOf(manifest, event)
    const call = CALL.exec(script)?.[0]
    if (call) return { event, script, call }
  }
  return undefined
}

export function servesMembers(manifest: JsonObject): boolean {
  return hookOf(manifest)?.call.includes('--workspaces') === true
}

/** A file that cmd.exe would run in place of the command, since it looks in the working directory first. */
export function shadowOfCommand(folder: string): string | undefined {
  return listFolder(folder, '.').find((name) => /^params\.(?:js|jse|vbs|wsf|bat|cmd|com|exe)$/i.test(name))
}

/** Whether an install builds this package, by its own hook or by a monorepo root's. */
export function isBuiltOnInstall(root: string, manifest: JsonObject): boolean {
  return (
    hookOf(manifest) !== undefined ||
    foldersAbove(root).some((folder) => ifPossible(() => servesMembers(readManifest(folder))))
  )
}
