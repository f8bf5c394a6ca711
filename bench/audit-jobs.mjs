import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { COMMAND, manifest, times } from './samples.mjs'

const FILES = 5000

/** About 100 lines of TSX. Every file reads a variable, so none is spared the parser. */
const component = (index) =>
  `import { useState } from 'react'\nconst base = process.env.KEY_${index % 100}\n${times(
    10,
    (part) => `
export function Part${part}({ items }: { items: { id: number; label: string }[] }) {
  const [chosen, choose] = useState<number | undefined>(undefined)
  // The list of part ${part}
  return (
    <ul className="list">
      {items.map(({ id, label }) => <li key={id} onClick={() => choose(id)}>{chosen === id ? base : label}</li>)}
    </ul>
  )
}
`,
  ).join('')}`

export default [
  {
    name: `audit, ${FILES.toLocaleString('en')} TSX files of 100 lines`,
    files: {
      'package.json': manifest({ 'incenteev-parameters': { file: '.env' } }),
      '.env.example': times(100, (index) => `KEY_${index}=1\n`).join(''),
      ...Object.fromEntries(times(FILES, (index) => [`src/${index % 50}/part-${index}.tsx`, component(index)])),
    },
    prepare(cwd) {
      for (const args of [
        ['init', '-q'],
        ['add', '-A'],
      ])
        execFileSync('git', args, { cwd })
    },
    args: [COMMAND, 'audit', '--json'],
    everyNthRound: 32,
    verify: (stdout) => assert.deepEqual(JSON.parse(stdout), { undeclared: [], added: [], unused: [], skipped: [] }),
  },
]
