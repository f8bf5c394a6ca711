import fs from 'node:fs'
import { expect, test } from 'vitest'
import { DIST, LOCAL, scratch } from '../support/scratch'
import { appWith, greetingIn, guide, sh } from './guide'

const ENTRIES = {
  'load.mjs': "import { load } from 'parameter-handler'\nconsole.log(load().get('greeting'))",
  'preload.mjs': "import 'parameter-handler/register'\nconsole.log(process.env.WORD, process.env.TOKEN)",
}

/** A copy that has no node_modules above it. */
function deployed(app, names) {
  const folder = scratch()
  for (const name of names) fs.cpSync(app.at(name), folder.at(name), { recursive: true })
  return folder
}

test.each([
  ['esbuild, CommonJS', ['esbuild@0.28'], 'esbuild $IN --bundle --platform=node --outfile=out/main.cjs', 'main.cjs'],
  [
    'esbuild, minified ES module',
    ['esbuild@0.28'],
    'esbuild $IN --bundle --minify --platform=node --format=esm --outfile=out/main.mjs',
    'main.mjs',
  ],
  ['webpack', ['webpack@5', 'webpack-cli@7'], 'webpack ./$IN --mode production --target node -o out', 'main.js'],
  ['ncc', ['@vercel/ncc@0.45'], 'ncc build $IN -o out', 'index.mjs'],
  ['bun build', ['bun@1'], 'bun build $IN --target node --outfile out/main.mjs', 'main.mjs'],
])(
  '%s: the bundle reads every source without node_modules, and holds no prompt or git code',
  async (_, packages, command, main) => {
    const app = await appWith(packages, ENTRIES)
    for (const [IN, printed] of [
      ['load.mjs', greetingIn('dev')],
      ['preload.mjs', 'pa$word vault-dev'],
    ]) {
      expect((await sh(app, `rm -rf out; ${command}`, { env: { IN } })).all).not.toMatch(/warning/i)
      const folder = deployed(app, ['out', 'config', 'package.json', '.env', DIST, LOCAL])
      expect((await sh(folder, `node out/${main}`)).all).toBe(printed)
      const code = Object.entries(folder.tree())
        .filter(([name]) => name.startsWith('out/'))
        .join()
      expect(code.match(/enquirer|execa|check-ignore|Please provide them/g)).toBe(null)
    }
  },
)

test('a Lambda-style bundle runs from its own folder, with the key in a variable', async () => {
  const handler =
    "import { load } from 'parameter-handler'\nconst parameters = load()\nexport const handler = () => parameters.get('greeting')"
  const app = await appWith(['esbuild@0.28'], { 'handler.mjs': handler })
  await sh(app, guide('A bundle, as for Lambda').steps[0])
  const task = deployed(app, ['out'])
  expect(Object.keys(task.tree()).filter((name) => name.includes('private'))).toEqual([])
  const key = JSON.parse(app.read('config/secrets/prod/private-key.json')).privateKey
  const call = `cd out; node -e "import('./handler.mjs').then(({ handler }) => console.log(handler()))"`
  const env = { APP_ENV: 'prod', WORD: 'pa$word', PARAMS_DECRYPTION_SECRET: key }
  expect((await sh(task, call, { env })).all).toBe(greetingIn('prod'))
})

test('build() works in a bundle from its own entry point', async () => {
  const entry =
    "import { build } from 'parameter-handler/build'\nbuild().then(({ files }) => console.log(files[0].status))"
  const app = await appWith(['esbuild@0.28'], { 'build.mjs': entry })
  await sh(app, 'esbuild build.mjs --bundle --platform=node --outfile=out/main.cjs')
  const folder = deployed(app, ['out', 'package.json', DIST])
  expect((await sh(folder, 'node out/main.cjs')).all).toBe('created')
  expect(folder.read(LOCAL)).toBe(app.read(LOCAL))
})
