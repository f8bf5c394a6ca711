// Usage: npm run findings. Writes the manual's list of findings from the table in the source.
import fs from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'

export const PAGE = 'docs/reference/findings.md'

const INTRODUCTION = `# Findings

<!-- "npm run findings" writes this page from src/findings/table.ts. -->

A finding is something that is wrong, or likely to be. An error fails the command, a warning fails only
\`params check --strict\`, and a note fails nothing. \`--json\` gives the code. The letters say whether a finding is an
error (E), a warning (W) or a note (N): in a build, in \`check\` or \`audit\`, and when an app starts.
`

/** `source` is the text of the table's file, whose comments are the headings. */
export function findingsPage(table, source) {
  const lines = [...source.slice(source.indexOf('export const FINDINGS')).matchAll(/^ {2}(?:\/\/ (.+)\.|(\w+):)/gm)]
  const items = lines.map(([, heading, code]) => {
    if (heading) return `\n## ${heading}\n`
    const { build, check, start, meaning, shownAs = code } = table[code]
    const letters = [build, check, start].map((severity) => severity?.[0].toUpperCase() ?? '-').join('')
    return `- \`${shownAs}\` (${letters}): ${meaning}`
  })
  return `${INTRODUCTION}${items.join('\n')}\n`
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const input = 'src/findings/table.ts'
  const { output } = await build({ input, write: false })
  const { FINDINGS } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`)
  fs.writeFileSync(PAGE, findingsPage(FINDINGS, fs.readFileSync(input, 'utf8')))
}
