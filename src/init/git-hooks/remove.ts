import { editDocument } from '../../formats/edit-document'
import { formatOfName, parseDocument } from '../../formats/registry'
import { bytesFor, readText } from '../../formats/text/text-file'
import { nodeAt } from '../../formats/tree'
import { attempt, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { readBytes } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { HOOKS, type InstallPlace, withoutLine } from './line'
import { hookPlacesOf, lefthookPath } from './places'

/** Takes our line out of each git hook. A script that had nothing else is deleted. */
export function planGitHookRemoval(root: string): { writes: FileWrite[]; steps: string[] } {
  const places = attempt(() => hookPlacesOf(root))
  if (places instanceof ParamsError) return { writes: [], steps: [] }
  const { where, folder, lefthook, nameOf } = places
  const scripts = HOOKS.flatMap((hook) => {
    const name = nameOf(path.join(folder, hook))
    const old = readBytes(root, name)?.toString('latin1') ?? ''
    const script = withoutLine(old, where)
    return script === old ? [] : { name, content: script === '#!/bin/sh\n' ? null : Buffer.from(script, 'latin1') }
  })
  const commands = lefthook ? withoutCommands(root, lefthook, where) : []
  const hooks = scripts.map(({ name }) => path.basename(name)).join(', ')
  return {
    writes: [...scripts, ...commands],
    steps: [
      ...(hooks ? [`${nameOf(folder)}: removed a line from ${hooks}`] : []),
      ...commands.map(({ name }) => `${name}: removed the commands of parameter-handler`),
    ],
  }
}

function withoutCommands(root: string, name: string, where: InstallPlace): FileWrite[] {
  const old = readText(root, name)
  const document = parseDocument(formatOfName(name), old?.text ?? '', name)
  const edits = HOOKS.map((hook) => lefthookPath(hook, where))
    .filter((keys) => nodeAt(document.root, keys))
    .map((keys) => {
      const commands = nodeAt(document.root, keys.slice(0, -1))
      const isOnlyOne = commands?.kind === 'map' && commands.entries.size === 1
      return { kind: 'remove' as const, path: isOnlyOne ? keys.slice(0, -1) : keys }
    })
  return edits.length > 0
    ? [{ name, content: bytesFor(name, editDocument(document, edits).text, old?.encoding).bytes }]
    : []
}
