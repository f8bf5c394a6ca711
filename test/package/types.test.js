import fs from 'node:fs'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { paramsProcess as params, REPOSITORY } from '../support/command'
import { INSTALL, npm, packInto } from '../support/install'
import { linkPackage } from '../support/repository'
import { DIST, scratch, yaml } from '../support/scratch'

const SLOW = { timeout: 600_000 }

/** Without Node's own types and with every declaration file checked, as the strictest consumer would. */
function compile(folder, files) {
  folder.write({
    'tsconfig.json': { compilerOptions: { module: 'nodenext', strict: true, types: [], outDir: 'out' }, files },
  })
  return execa(`${REPOSITORY}/node_modules/.bin/tsc`, [], { cwd: folder.root, reject: false })
}

test('the example app goes from npm install to its typed parameters', SLOW, async () => {
  const folder = scratch()
  fs.cpSync(`${REPOSITORY}/fixtures/example-app`, folder.root, { recursive: true })
  const manifest = JSON.parse(folder.read('package.json'))
  folder.write({
    'package.json': { ...manifest, dependencies: { 'parameter-handler': `file:${await packInto(scratch())}` } },
  })
  await npm(folder, INSTALL)
  expect(await compile(folder, ['app.ts', 'parameters.d.ts'])).toMatchObject({ exitCode: 0, stdout: '' })
  const env = { APP_ENV: 'prod', APP_PORT: '443', DATABASE_HOST: 'db' }
  const { stdout } = await execa(process.execPath, ['out/app.js'], { cwd: folder.root, env, extendEnv: false })
  expect(JSON.parse(stdout)).toEqual({
    port: 443,
    pool: 5,
    url: 'postgres://db/example',
    logger: { level: 'error', file: 'var/prod.log' },
  })
})

const CASES = [
  ['port', ['# Ends a */ comment', '# @type port', 'port: ~'], 'number | null'],
  ['licence', ['# @required @secret', 'licence: ~'], 'string'],
  ['mode', ['# @choices a|b|3', 'mode: a'], "'a' | 'b' | 3"],
  ['db', ['db: {host: x, tags: [a, 1]}'], '{ host: string; tags: (string | number)[] }'],
  ['db.host', [], 'string'],
  ['copy', ['copy: %port%'], 'number | null'],
  ['text', ['text: x%port%'], 'string'],
  ['flag', ['flag: %env(bool:default::X)%'], 'boolean | null'],
  ['hosts', ['hosts: %env(csv:X)%'], 'string[]'],
  ['url_port', ['url_port: %env(key:port:url:X)%'], 'number | null'],
  ['kernel.debug', [], 'boolean'],
]

test('generated types compile under import and under require, and a wrong name does not', SLOW, async () => {
  const checks = `
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
    const parameters = handler.load()
    ${CASES.map(([name, , type], i) => `const v${i} = parameters.get('${name}'); true satisfies Same<typeof v${i}, ${type}>`).join('\n')}
    // @ts-expect-error
    parameters.get('prot')`
  const folder = scratch({
    'package.json': { dependencies: { 'parameter-handler': `file:${await packInto(scratch())}` } },
    [DIST]: yaml(...CASES.flatMap(([, lines]) => lines)),
    'esm.mts': `import 'parameter-handler/register'\nimport * as handler from 'parameter-handler'\n${checks}`,
    'cjs.cts': `import handler = require('parameter-handler')\n${checks}`,
    'untyped.mts': "import { load } from 'parameter-handler'\nload().get('anything')",
  })
  await npm(folder, INSTALL)
  await params(folder, ['types', '--out', 'parameters.d.ts'])
  expect(await compile(folder, ['esm.mts', 'cjs.cts', 'parameters.d.ts'])).toMatchObject({ exitCode: 0, stdout: '' })
  expect(await compile(folder, ['untyped.mts'])).toMatchObject({ exitCode: 0, stdout: '' })
})

test('process.env is typed for a .env project, in a file that tsc keeps beside parameters.ts', async () => {
  const folder = scratch({
    'package.json': { 'incenteev-parameters': { file: '.env' } },
    '.env.example':
      '# @required\nURL=\n# @required @choices a|b\nMODE=a\nPORT=1\nNODE_ENV=development\nTZ=UTC\n# OPTION=1\n',
    'tsconfig.json': {
      compilerOptions: {
        module: 'nodenext',
        strict: true,
        noEmit: true,
        noPropertyAccessFromIndexSignature: true,
        types: ['node'],
      },
      include: ['src'],
    },
    'src/parameters.ts': `export const sure: [string, 'a' | 'b'] = [process.env.URL, process.env.MODE]
      // @ts-expect-error
      export const port: string = process.env.PORT
      export const option = process.env.OPTION`,
  })
  fs.symlinkSync(`${REPOSITORY}/node_modules/@types`, linkPackage(folder).at('node_modules/@types'))
  expect(await params(folder, ['types', '--out'])).toMatchObject({ stdout: 'Wrote src/params-env.d.ts.\n', stderr: '' })
  expect(await execa(`${REPOSITORY}/node_modules/.bin/tsc`, [], { cwd: folder.root, reject: false })).toMatchObject({
    exitCode: 0,
    stdout: '',
  })
  expect((await params(folder, ['types', '--out', 'src/parameters.d.ts'])).stderr).toContain('tsc ignores')
})
