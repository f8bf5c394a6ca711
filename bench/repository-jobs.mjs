import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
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

const sources = Object.fromEntries(times(FILES, (index) => [`src/${index % 50}/part-${index}.tsx`, component(index)]))
const EXAMPLE = times(100, (index) => `KEY_${index}=1\n`).join('')

function stageAll(cwd) {
  execFileSync('git', ['init', '-q'], { cwd })
  execFileSync('git', ['add', '-A'], { cwd })
}

export default [
  {
    name: `init, ${FILES.toLocaleString('en')} files`,
    files: { 'package.json': manifest(), '.env.example': EXAMPLE, 'README.md': 'cp .env.example .env\n', ...sources },
    prepare: stageAll,
    reset(cwd) {
      fs.writeFileSync(`${cwd}/package.json`, manifest())
      fs.rmSync(`${cwd}/.gitignore`, { force: true })
    },
    args: [COMMAND, 'init'],
    everyNthRound: 8,
    verify: (stdout) => assert.match(stdout, /added \.env to/),
  },
  {
    name: `audit, ${FILES.toLocaleString('en')} TSX files of 100 lines`,
    files: {
      'package.json': manifest({ 'incenteev-parameters': { file: '.env' } }),
      '.env.example': EXAMPLE,
      ...sources,
    },
    prepare: stageAll,
    args: [COMMAND, 'audit', '--json'],
    everyNthRound: 32,
    verify: (stdout) =>
      assert.deepEqual(JSON.parse(stdout), { undeclared: [], added: [], unused: [], skipped: [], notFollowed: [] }),
  },
]
