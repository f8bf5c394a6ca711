import fs from 'node:fs'
import { load as parseYaml } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { paramsProcess } from '../support/command'
import { params } from '../support/in-process'
import { load, parseDotenv } from '../support/library'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'
import {
  app,
  block,
  EVERYTHING,
  EVERYTHING_FILES,
  edit,
  install,
  installArgs,
  installed,
  recipe,
  remove,
  succeed,
  update,
  withoutShelf,
} from './support'

const DOCKERFILE = 'FROM node\n###> recipes ###\n###< recipes ###\nCMD ["node"]\n'
const manifestWith = (more) => `${JSON.stringify({ name: 'app', private: true, ...more }, null, 2)}\n`

/** `recipe` and `after` take the word that changes between two versions of the recipe. */
const CONFIGURATORS = {
  container: {
    files: { [DIST]: yaml('own: 1 # mine') },
    recipe: (word) => [{ container: { '#1': `About ${word}.`, host: word, [`only_${word}`]: ['%VAR_DIR%'] } }],
    after: (word) => ({ [DIST]: yaml('own: 1 # mine', `# About ${word}.`, `host: ${word}`, `only_${word}: [var]`) }),
  },
  env: {
    files: { '.env': 'OWN=1\n', '.env.dist': '' },
    recipe: (word) => [{ env: { '#1': 'Help', '#2': '', HOST: `${word} host`, '#PORT': 80 } }],
    after: (word) => ({
      '.env': `OWN=1\n\n${block('kit', '# Help', '#', `HOST='${word} host'`, '#PORT=80')}`,
      '.env.dist': block('kit', '# Help', '#', `HOST='${word} host'`, '#PORT=80'),
    }),
  },
  dotenv: {
    recipe: (word) => [{ dotenv: { test: { HOST: word } } }],
    after: (word) => ({ '.env.test': block('kit', `HOST=${word}`) }),
  },
  gitignore: {
    files: { '.gitignore': 'own\n' },
    recipe: (word) => [{ gitignore: [`/%PUBLIC_DIR%/${word}`] }],
    after: (word) => ({ '.gitignore': `own\n\n${block('kit', `/public/${word}`)}` }),
  },
  makefile: {
    files: { Makefile: 'all:\n' },
    recipe: (word) => [{}, { Makefile: `${word}:\n\tls %SRC_DIR%\n` }],
    after: (word) => ({ Makefile: `all:\n\n${block('kit', `${word}:`, '\tls src')}` }),
  },
  dockerfile: {
    files: { Dockerfile: DOCKERFILE },
    recipe: (word) => [{ dockerfile: [`RUN ${word}`] }],
    after: (word) => ({ Dockerfile: DOCKERFILE.replace('###<', `${block('kit', `RUN ${word}`)}###<`) }),
  },
  'docker-compose': {
    files: { 'compose.yaml': 'services:\n    web:\n        image: web\n\n# Storage\nvolumes: {} # none\n' },
    recipe: (word) => [
      {
        'docker-compose': {
          'docker-compose.yml': { services: ['db:', `  image: ${word}`], volumes: ['data:'] },
          'docker-compose.override.yml': { services: { db: { ports: ['5432'] } } },
        },
      },
    ],
    after: (word) => ({
      'compose.yaml': `services:\n    web:\n        image: web\n${block('kit', '    db:', `      image: ${word}`)}\n# Storage\nvolumes: # none\n${block('kit', '    data:')}`,
      'compose.override.yaml': `services:\n${block('kit', '  db:', "    ports: ['5432']")}`,
    }),
  },
  'copy-from-recipe': {
    recipe: (word) => [
      { 'copy-from-recipe': { 'config/': '%CONFIG_DIR%', 'one.txt': 'docs/' } },
      { 'config/a/b.yaml': `${word}: %VAR_DIR% %kernel.debug%\n`, [`config/${word}/x`]: '', 'one.txt': '1' },
    ],
    after: (word) => ({
      'config/a/b.yaml': `${word}: var %kernel.debug%\n`,
      [`config/${word}/x`]: '',
      'docs/one.txt': '1',
    }),
  },
  'copy-from-package': {
    files: installed('kit', '1.0.0', { 'old.js': 'old', 'new.js': 'new' }),
    recipe: (word) => [{ 'copy-from-package': { [`${word}.js`]: '%BIN_DIR%/kit.js' } }],
    after: (word) => ({ 'bin/kit.js': word }),
  },
  'add-lines': {
    files: { 'index.js': 'start()\nend()\n' },
    recipe: (word) => [
      {
        'add-lines': [
          { file: 'index.js', position: 'top', content: [`import ${word}`, ''] },
          { file: 'index.js', position: 'after_target', target: 'start', content: `use(${word})` },
          { file: 'index.js', position: 'bottom', content: 'done()' },
          { file: 'index.js', position: 'bottom', content: 'end()' },
        ],
      },
    ],
    after: (word) => ({ 'index.js': `import ${word}\n\nstart()\nuse(${word})\nend()\ndone()\n` }),
  },
  bundles: {
    recipe: (word) => [{ bundles: { 'kit/plugin': [word] } }],
    after: (word) => ({
      'config/bundles.json': `{\n  "version": 1,\n  "bundles": {\n    "kit/plugin": ["${word}"]\n  }\n}\n`,
    }),
  },
  'composer-commands': {
    recipe: (word) => [{ 'composer-commands': { lint: [word, 'ls %SRC_DIR%'] } }],
    after: (word) => ({ 'package.json': manifestWith({ scripts: { lint: `${word} && ls src` } }) }),
  },
  'composer-scripts': {
    recipe: (word) => [{ 'composer-scripts': { [`cache:${word}`]: 'symfony-cmd' } }],
    after: (word) => ({
      'package.json': manifestWith({ params: { 'auto-scripts': { [`cache:${word}`]: 'symfony-cmd' } } }),
    }),
  },
}

test.each(Object.entries(CONFIGURATORS))(
  '%s: install, update and removal',
  async (_, { files, recipe: version, after }) => {
    const folder = app(files)
    const before = folder.tree()
    const filesIn = (tree) =>
      Object.fromEntries(Object.entries(tree).filter(([name, text]) => text !== null && name !== 'params.lock'))
    await install(folder, 'kit', recipe(...version('old')))
    expect(filesIn(folder.tree())).toEqual({ ...filesIn(before), ...after('old') })
    await update(folder, 'kit', recipe(...version('new')))
    expect(filesIn(folder.tree())).toEqual({ ...filesIn(before), ...after('new') })
    expect((await remove(folder, 'kit')).stderr).toBe('')
    expect(folder.tree()).toEqual(before)
  },
)

const TEXTS = {
  '.env': 'A=é\n',
  '.gitignore': 'é\n',
  'index.js': '// é\n',
  [DIST]: yaml('a: é'),
  Dockerfile: `# é\n${DOCKERFILE}`,
  'compose.yml': 'services:\n  é:\n',
  'package.json': '{\n\t"name": "é",\n\t"scripts": { }\n}\n',
}
test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['mixed line ends', (text) => text.replace('\n', '\r\n')],
  ['no final line end', (text) => text.trimEnd()],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('files with %s come back byte for byte', async (_, spell) => {
  const folder = scratch(Object.fromEntries(Object.entries(TEXTS).map(([name, text]) => [name, spell(text)])))
  const before = folder.tree()
  await install(folder, 'acme/kit', recipe(EVERYTHING, EVERYTHING_FILES))
  for (const name of Object.keys(TEXTS)) expect(folder.tree()[name], name).not.toBe(before[name])
  await remove(folder, 'acme/kit')
  expect(withoutShelf(folder)).toEqual(before)
})

test('an empty folder is empty again', async () => {
  const folder = scratch()
  await install(folder, '@acme/kit', recipe(EVERYTHING, EVERYTHING_FILES))
  expect(folder.read('Makefile')).toMatch(/^help:/m)
  expect(Object.keys(parseYaml(folder.read('compose.yaml')))).toEqual(['services', 'volumes'])
  await remove(folder, '@acme/kit')
  expect(withoutShelf(folder)).toEqual({})
})

test("a character that a file's encoding lacks stops the recipe", async () => {
  const folder = app({ '.gitignore': Buffer.from('é\n', 'latin1') })
  const before = folder.tree()
  const { stderr } = await params(folder, installArgs('kit', recipe({ gitignore: ['→'], env: { A: 'b' } })))
  expect(stderr).toMatch(/\.gitignore: .*Save it as UTF-8/)
  expect(folder.tree()).toEqual(before)
})

describe('env', () => {
  const secrets = () => recipe({ env: { KEY: '%generate(secret)%', PIN: '%generate(secret, 2)%' } })

  test('a generated secret goes into .env alone', async () => {
    const folder = app({ '.env': '', '.env.dist': '', '.env.example': '' })
    await install(folder, 'kit', secrets())
    const { KEY, PIN } = parseDotenv(folder.read('.env'))
    expect([KEY, PIN]).toEqual([expect.stringMatching(/^[\da-f]{32}$/), expect.stringMatching(/^[\da-f]{4}$/)])
    for (const name of ['.env.dist', '.env.example']) expect(folder.read(name)).toBe(block('kit', 'KEY=', 'PIN='))
    expect(folder.read('params.lock')).not.toContain(KEY)
    // A hash of four digits would be as good as the digits.
    expect(folder.read('params.lock')).toContain('"PIN": null')
  })

  test('not even through a link from .env to the dist file', async () => {
    const folder = app({ '.env.dist': '' })
    fs.symlinkSync('.env.dist', folder.at('.env'))
    await install(folder, 'kit', secrets())
    expect(folder.read('.env.dist')).toBe(block('kit', 'KEY=', 'PIN='))
  })

  test('a .env that is built gets its variables, and its secret, from the build', async () => {
    const folder = app({ '.env': 'A=1\n', '.env.example': 'A=\n' }, { 'incenteev-parameters': { file: '.env' } })
    await install(folder, 'kit', secrets())
    expect(folder.read('.env')).toBe('A=1\n')
    await succeed(folder, ['build'])
    expect(parseDotenv(folder.read('.env')).KEY).toMatch(/^[\da-f]{32}$/)
  })

  test('a secret that the user replaced is theirs, and stays', async () => {
    const folder = app()
    await install(folder, 'kit', secrets())
    edit(folder, '.env', /KEY=\w+/, `KEY=${'a'.repeat(32)}`)
    expect((await remove(folder, 'kit')).stderr).toContain('kept the kit block in .env: you edited it')
    expect(folder.read('.env')).toContain('a'.repeat(32))
  })

  test("the user's own variable is not overridden", async () => {
    const folder = app({ '.env': 'HOST=mine\n' })
    await install(folder, 'kit', recipe({ env: { HOST: 'theirs', PORT: '1' } }))
    expect(parseDotenv(folder.read('.env'))).toEqual({ HOST: 'mine', PORT: '1' })
  })

  test('values stay text', async () => {
    const env = { A: '$(touch x) ${HOME} `id`', B: 'it\'s "so"\t#1', C: 'one\nINJECTED=1', D: '\\$1', E: '' }
    const folder = app()
    await install(folder, 'kit', recipe({ env: { ...env, '#1': 'a\nF=1', '#G': 'it\'s\n"H"=1' } }))
    expect(parseDotenv(folder.read('.env'))).toEqual(env)
  })
})

describe('container', () => {
  const kit = () => recipe({ container: { '#1': 'The port. @type port', 'kit.port': 80, kit_url: '%kit.port%' } })

  test.each([
    [{}, DIST, 'parameters:\n'],
    [{}, DIST, 'parameters: ~ # none\nother: 1\n'],
    [{}, DIST, 'parameters: {}\n'],
    [{}, DIST, 'parameters: { a: 1 }\n'],
    [{}, DIST, 'parameters:\n    # none yet\n'],
    [{}, DIST, 'parameters:\n  a: |\n    text'],
    [{ 'parameter-key': false }, DIST, '# Mine.\n'],
    [{ 'parameter-key': false }, DIST, '{}\n'],
    [{ 'parameter-keys': ['one', 'two'] }, DIST, 'one:\ntwo: 2\n'],
    [{ file: 'c.json', 'parameter-key': false }, 'c.json.dist', '{}'],
    [{ file: 'c.json' }, 'c.json.dist', '{\n  // Mine.\n  "parameters": {\n    "a": 1,\n  }\n}\n'],
    [{ file: '.env' }, '.env.example', '# Mine.\nA=1\n# Last.\n'],
    [{ file: 'app/local.yml' }, 'app/local.yml.dist', undefined],
  ])('with %j, into %s holding %j, and out again', async (config, dist, text) => {
    const folder = app({ [dist]: text }, { 'incenteev-parameters': { file: LOCAL, ...config } })
    const before = folder.tree()
    await install(folder, 'kit', kit())
    expect((await succeed(folder, ['build', '--dry-run'])).stdout).toMatch(/kit.port|KIT__PORT/)
    await remove(folder, 'kit')
    expect(folder.tree()).toEqual(before)
  })

  test('a parameter that any layer has already is left alone', async () => {
    const config = { file: LOCAL, 'dist-file': ['a.yml', 'b.yml'] }
    const folder = app({ 'a.yml': yaml('a: 1'), 'b.yml': yaml('kit: { port: 1 }') }, { 'incenteev-parameters': config })
    await install(folder, 'kit', kit())
    expect(folder.read('a.yml')).toBe(yaml('a: 1', "kit_url: '%kit.port%'"))
    expect((await remove(folder, 'kit')).stdout).toContain('kept "port" in b.yml: it was there before')
  })

  test("a removed parameter's local value is shelved by the next build", async () => {
    const folder = app({ [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1') })
    await install(folder, 'kit', kit())
    folder.write({ [LOCAL]: yaml('a: 1', 'kit.port: 8123') })
    await remove(folder, 'kit')
    await succeed(folder, ['build'])
    expect(folder.read('.params/removed.json')).toContain('8123')
  })
})

test('load().bundles() gives the modules of the environment', async () => {
  const folder = app({ [LOCAL]: yaml('a: 1') }, { params: { 'recipe-placeholders': { CONFIG_DIR: 'etc' } } })
  const bundlesIn = (env) => load({ cwd: folder.root, env, processEnv: {} }).bundles()
  expect(bundlesIn('dev')).toEqual([])
  await install(folder, 'kit', recipe({ bundles: { core: ['all'], debug: ['dev', 'test'], cache: ['prod'] } }))
  expect(folder.exists('etc/bundles.json')).toBe(true)
  expect(bundlesIn('development')).toEqual(['core', 'debug'])
  expect(bundlesIn('production')).toEqual(['core', 'cache'])
})

test('copies keep the executable bit and binary content', async () => {
  const bytes = Buffer.from([0, 255, ...Buffer.from('%VAR_DIR%\r\n')])
  const from = recipe({ 'copy-from-recipe': { 'bin/': '%BIN_DIR%/' } }, { 'bin/run': '#!/bin/sh\n', 'bin/data': bytes })
  fs.chmodSync(from.at('bin/run'), 0o755)
  const folder = app()
  await install(folder, 'kit', from)
  expect([folder.mode('bin/run') & 0o100, folder.mode('bin/data') & 0o100]).toEqual([0o100, 0])
  expect(fs.readFileSync(folder.at('bin/data'))).toEqual(bytes)
})

test('add-lines: what is missing is skipped, and lines for a later package come with an update', async () => {
  const lines = (content, more) => ({ file: 'a.js', position: 'bottom', content, ...more })
  const from = recipe({
    'add-lines': [
      lines('met', { requires: ['ui', 'ui:>=2.0,<3'] }),
      lines('too old', { requires: 'ui:^3' }),
      lines('later', { requires: 'other' }),
      lines('nowhere', { position: 'after_target', target: 'absent' }),
      lines('by hand', { file: 'b.js', warn_if_missing: true }),
    ],
  })
  const folder = app({ 'a.js': '', ...installed('ui', '2.4.0') })
  const { stderr } = await install(folder, 'kit', from)
  expect(stderr).toBe('warning: kit: skipped lines for b.js: there is no such file.\n    by hand\n')
  expect(folder.read('a.js')).toBe('met\n')
  await update(folder.write(installed('other', '1.0.0')), 'kit', from)
  expect(folder.read('a.js')).toBe('met\nlater\n')
})

test('docker: a service of the user is left alone, and so is a Dockerfile without the marker', async () => {
  const services = ['db:', '  image: theirs', 'mail:', '  image: mail']
  const from = recipe({
    dockerfile: ['RUN x'],
    'docker-compose': { 'compose.yaml': { services }, 'compose.override.yaml': { services: ['db:', '  ports: [1]'] } },
  })
  const folder = app({ Dockerfile: 'FROM node\n', 'docker-compose.yml': 'services:\n  db:\n    image: mine\n' })
  await install(folder, 'kit', from)
  expect(parseYaml(folder.read('docker-compose.yml')).services).toEqual({
    db: { image: 'mine' },
    mail: { image: 'mail' },
  })
  expect(Object.keys(folder.tree())).toEqual(['Dockerfile', 'docker-compose.yml', 'package.json', 'params.lock'])
  expect(folder.read('Dockerfile')).toBe('FROM node\n')
})

describe('auto-scripts', () => {
  const files = { 'args.js': 'console.log(JSON.stringify(process.argv.slice(2)))' }

  test('run with no shell, at every install; PHP and absent programs are skipped', async () => {
    const folder = app(files, { params: { 'recipe-placeholders': { VAR_DIR: 'a b; touch c' } } })
    const scripts = {
      'args.js %VAR_DIR% "x y" $HOME': 'node-script',
      'node args.js 2': 'script',
      warm: 'php-script',
      'no-such-program': 'script',
    }
    const { stdout, stderr } = await paramsProcess(folder, installArgs('kit', recipe({ 'composer-scripts': scripts })))
    expect(stdout).toContain('["a b; touch c","x y","$HOME"]')
    expect(stdout).toContain('Skipped "warm": php-script needs PHP.')
    expect(stderr).toContain('Skipped "no-such-program"')
    expect((await paramsProcess(folder, ['recipes', 'install'])).stdout).toContain('["2"]')
  })

  test('one that fails undoes its recipe', async () => {
    const folder = app({ 'fail.js': 'process.exit(3)' })
    const before = folder.tree()
    const from = recipe({ ...EVERYTHING, 'composer-scripts': { 'fail.js': 'node-script' } }, EVERYTHING_FILES)
    const { exitCode, stderr } = await paramsProcess(folder, installArgs('kit', from))
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('"fail.js" failed (3)')])
    expect(folder.tree()).toEqual(before)
  })
})

test('post-install.txt is printed last, with its tags as styles and no control character', async () => {
  const text = '<bg=blue;fg=white> Next </>\nEdit <comment>%CONFIG_DIR%/<info>a</info>b</> \\<info> <div>\x1b[2J\n'
  const from = recipe({}, { 'post-install.txt': text })
  expect((await install(app(), 'kit', from)).stdout).toMatch(/\n Next \nEdit config\/ab <info> <div>\\u001b\[2J\n$/)
  const { stdout } = await succeed(app(), installArgs('kit', from), { env: { FORCE_COLOR: '1' } })
  expect(stdout).toContain('\x1b[33mconfig/\x1b[0m\x1b[32ma\x1b[0m\x1b[33mb\x1b[0m')
})
