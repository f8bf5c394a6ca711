import { structuredPatch } from 'diff'
import { withUnixLineBreaks } from '../formats/text/lines'
import { MASK } from '../guesses/secrecy/mask'
import { REGISTRY_FILE } from '../project/bundles'
import { readableText } from './content'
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
  const [old, fresh] = [wholeLinesOf(before), wholeLinesOf(after)]
  if (old === undefined || fresh === undefined) return ['(binary)']
  const isCommitted = ['package.json', project.expand(REGISTRY_FILE)].includes(name) || isDistFile(project, name)
  const shown = (line: string): string =>
    isCommitted || showable.has(line) ? line : (/^[A-Za-z_]\w*=(?=[^=])/.exec(line)?.[0] ?? '') + MASK
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`
  return structuredPatch(name, name, old, fresh, '', '', { context: 0 }).hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines.map((line) => line.charAt(0) + shown(line.slice(1))),
  ])
}

/** The text with \n after each line, also the last. Undefined for a binary file. */
function wholeLinesOf(bytes: Buffer | undefined): string | undefined {
  const text = bytes ? readableText(bytes) : ''
  return text && withUnixLineBreaks(text).replace(/(?<!\n)$/, '\n')
}
