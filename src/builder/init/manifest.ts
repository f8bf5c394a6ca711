// The edits of a package.json: the block and the hook.
import { editDocument } from '../../formats/edit-document'
import type { Edit } from '../../formats/editing/edit-tree'
import { isJsonObject, type JsonObject } from '../../formats/json/data'
import { parseDocument } from '../../formats/registry'
import { bytesFor, readText, type TextFile } from '../../formats/text/text-file'
import { type Entry, type Path, scalarOf } from '../../formats/tree'
import { BLOCK } from '../../project/manifest'
import type { FileWrite } from '../../system/write'

const HOOK = 'params build'
const CALL = /\bparams\s+build\b[^&|;)]*?(?=\s*(?:[&|;)]|$))/

export function postinstallOf({ scripts }: JsonObject): string {
  return isJsonObject(scripts) && typeof scripts.postinstall === 'string' ? scripts.postinstall.trim() : ''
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

export function hookEdit(script: string): Edit {
  return { kind: 'set', path: ['scripts', 'postinstall'], value: scalarOf(script) }
}

/** As npm would write it, in the file's own indentation. */
export function blockEdit(manifest: JsonObject, block: unknown): Edit {
  const underExtra = manifest[BLOCK] === undefined && isJsonObject(manifest.extra) && BLOCK in manifest.extra
  const path: Path = underExtra ? ['extra', BLOCK] : [BLOCK]
  const document = parseDocument('json', JSON.stringify({ block }, null, 2), 'package.json')
  const entry = document.root.entries.get('block') as Entry
  return { kind: 'set', path, value: entry.value, source: { document, entry } }
}

export function manifestWrite(root: string, name: string, edits: readonly Edit[]): FileWrite {
  const old = readText(root, name) as TextFile
  const { text } = editDocument(parseDocument('json', old.text, name), edits)
  return { name, content: bytesFor(name, text, old.encoding).bytes }
}
