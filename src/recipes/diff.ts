import { diffArrays } from 'diff'
import { MASK } from '../guesses/secrecy/mask'
import { REGISTRY_FILE } from '../project/bundles'
import { readableText } from './content'
import { splitLines } from './lines'
import type { FileState } from './pending-files'
import type { Plan } from './plan'
import { isDistFile } from './project'

/**
 * A unified diff with no context. Any file may be a local one, so a line is shown only if it is the recipe's
 * or its file is known to be committed.
 */
export function diffOf(plan: Plan): string[] {
  return plan.files.changed().flatMap((state) => {
    const { name, before, after } = state
    return [
      `--- ${before ? `a/${name}` : '/dev/null'}`,
      `+++ ${after ? `b/${name}` : '/dev/null'}`,
      ...hunks(plan, state),
    ]
  })
}

function hunks({ project, showable }: Plan, { name, before, after }: FileState): string[] {
  const [old, fresh] = [linesIn(before), linesIn(after)]
  if (!old || !fresh) return ['(binary)']
  const isCommitted = ['package.json', project.expand(REGISTRY_FILE)].includes(name) || isDistFile(project, name)
  const shown = (line: string): string =>
    isCommitted || showable.has(line) ? line : (/^[A-Za-z_]\w*=(?=[^=])/.exec(line)?.[0] ?? '') + MASK
  const range = (start: number, count: number): string => `${count === 0 ? start : start + 1},${count}`
  const lines: string[] = []
  let [oldAt, freshAt] = [0, 0]
  let removed: string[] = []
  let added: string[] = []
  for (const part of [...diffArrays(old, fresh), { added: false, removed: false, value: [] }]) {
    if (part.removed) removed = removed.concat(part.value)
    else if (part.added) added = added.concat(part.value)
    else {
      if (removed.length + added.length > 0)
        lines.push(`@@ -${range(oldAt, removed.length)} +${range(freshAt, added.length)} @@`)
      for (const line of removed) lines.push(`-${shown(line)}`)
      for (const line of added) lines.push(`+${shown(line)}`)
      oldAt += removed.length + part.value.length
      freshAt += added.length + part.value.length
      ;[removed, added] = [[], []]
    }
  }
  return lines
}

/** Undefined for a binary file. */
function linesIn(bytes: Buffer | undefined): string[] | undefined {
  const text = bytes ? readableText(bytes) : ''
  if (text === undefined) return undefined
  const lines = splitLines(text)
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines
}
