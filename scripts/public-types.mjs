// tsc declares every module. This keeps the declarations that the package's entry points lead to.
import fs from 'node:fs'
import path from 'node:path'

const FOLDER = path.join('dist', 'types')
const reached = new Set(['index', 'build', 'register', 'vite'].map((name) => path.join(FOLDER, `${name}.d.ts`)))
for (const file of reached)
  for (const [, specifier] of fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\(|import )["'](\.[^"']*)/g)) {
    const stem = path.join(path.dirname(file), specifier)
    reached.add([`${stem}.d.ts`, path.join(stem, 'index.d.ts')].find((name) => fs.existsSync(name)))
  }
for (const name of fs.readdirSync(FOLDER, { recursive: true }))
  if (name.endsWith('.d.ts') && !reached.has(path.join(FOLDER, name))) fs.rmSync(path.join(FOLDER, name))
