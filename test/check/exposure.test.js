import fs from 'node:fs'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { COMMAND, git } from '../support/command'
import { checked, params } from '../support/in-process'
import { installTool, npm } from '../support/install'
import { commit, gitSays, inside, repository } from '../support/repository'
import { cleanEnv, DIST, LOCAL, scratch, yaml } from '../support/scratch'

const KEY = 'config/secrets/prod/private-key.json'
const DOTENV = { 'package.json': { 'incenteev-parameters': { file: '.env' } } }
const seal = (folder, name = 'TOKEN', input = 'quince-orchard-7') =>
  params(folder, ['secrets', 'set', name, '-', '--env', 'prod'], { input })
const placesOf = async (folder, args = [], options = {}) =>
  JSON.parse((await params(folder, ['check', '--json', ...args], options)).stdout).findings.map(
    ({ code, file, line }) => `${code} ${file}${line ? `:${line}` : ''}`,
  )

test('a local file or a private key that git tracks, or would commit, is named', async () => {
  const folder = repository({ '.gitignore': '', [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1') }).write({
    '.env.local': 'A=1\n',
  })
  await seal(folder)
  git(folder, 'add', '-f', KEY)
  expect(await placesOf(folder)).toEqual([`TRACKED ${LOCAL}`, 'NOT_IGNORED .env.local', `TRACKED ${KEY}`])
  expect((await params(folder, ['secrets', 'check'])).stderr).toContain(`${KEY}: git tracks it.`)
})

test('also behind a link, where init writes the rule that counts', async () => {
  const folder = repository({
    'package.json': { 'incenteev-parameters': { file: `config/${LOCAL}` } },
    [`real/${DIST}`]: yaml('a: 1'),
    '.gitignore': `/config/${LOCAL}\n`,
  })
  fs.symlinkSync('real', folder.at('config'))
  expect((await params(folder, ['build'])).stderr).toContain('not ignored by git')
  expect(await checked(folder)).toEqual(['NOT_IGNORED'])
  await params(folder, ['init'])
  expect(await checked(folder)).toEqual([])
})

test("also where git refuses the repository as another user's, whose settings are not read", async () => {
  const folder = repository({ '.gitignore': '.env.local\n', [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1') }).write({
    '.env.local': '',
    '.env.test.local': '',
  })
  git(folder, 'config', 'core.fsmonitor', 'touch ran')
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }
  expect(gitSays(folder, ['status'], env).said).toContain('dubious ownership')
  expect(await placesOf(folder, [], { env })).toEqual([`TRACKED ${LOCAL}`, 'NOT_IGNORED .env.test.local'])
  expect(folder.exists('ran')).toBe(false)
})

test("after a clone's first build, a key that is copied in stays ignored on a branch from before the vault", async () => {
  const origin = repository({ [DIST]: yaml('a: 1') })
  git(origin, 'branch', 'older')
  await seal(origin)
  const clone = scratch()
  git(clone, 'clone', commit(origin).root, '.')
  await params(clone, ['build'])
  git(clone.write({ [KEY]: origin.read(KEY) }), 'checkout', 'older')
  expect(git(clone, 'status', '--short', '-uall')).toBe('')
})

test('a dist file or a vault that a rule hides from git is named, and the advice mends it', async () => {
  const folder = repository({ ...DOTENV, '.gitignore': '.env*\nsecrets/\n', '.env.example': 'A=1\n', '.env': 'A=1\n' })
  const { stderr } = await seal(folder)
  expect(stderr).toContain('git ignores this vault, by the rule "secrets/" in .gitignore')
  expect(await placesOf(folder)).toEqual(['IGNORED .env.example', 'IGNORED config/secrets/prod'])
  await params(folder, ['init'])
  fs.appendFileSync(folder.at('.gitignore'), `${/add "(.*)" below/.exec(stderr)[1]}\n`)
  expect(await placesOf(folder)).toEqual([])
  expect(git(commit(folder), 'ls-files')).not.toContain('private')
})

const YARN = `${await installTool('yarn@1')}/yarn`
const PACKERS = {
  npm: async (folder) => (await npm(folder, ['pack', '--dry-run', '--json'])).stdout,
  async yarn(folder) {
    await execa(YARN, ['pack', '--offline', '--non-interactive', '-f', 'out.tgz'], { cwd: folder.root })
    return (await execa('tar', ['tzf', 'out.tgz'], { cwd: folder.root })).stdout
  },
}

test.each([
  ['npm', {}, {}, []],
  ['npm', { files: ['config'] }, {}, ['config/a.yml']],
  ['npm', { files: ['config', '!config/a.yml'] }, {}, []],
  ['npm', {}, { '.npmignore': 'test\n' }, ['config/a.yml']],
  ['yarn', { files: ['config'] }, { 'yarn.lock': '' }, ['config/a.yml', KEY]],
])('check names just what %s packs in a clone, with %j %j', async (packer, manifest, files, expected) => {
  const folder = repository({
    'package.json': {
      name: 'app',
      version: '1.0.0',
      'incenteev-parameters': { file: 'config/a.yml', 'dist-file': DIST },
      ...manifest,
    },
    '.gitignore': '/config/a.yml\n',
    [DIST]: yaml('a: 1'),
    'config/a.yml': yaml('a: 1'),
    ...files,
  })
  await seal(folder)
  for (const name of ['.gitignore', 'private-keyring.json']) fs.rmSync(folder.at(`config/secrets/prod/${name}`))
  expect(await placesOf(folder)).toEqual(expected.map((file) => `PACKED ${file}`))
  const packed = await PACKERS[packer](folder)
  expect(['config/a.yml', KEY].filter((file) => packed.includes(file))).toEqual(expected)
})

test.each([
  ['/packages/mailer/.env', true],
  ['.env', false],
])("a workspace member's .env that the root ignores as %s is named just if npm packs it", async (rule, isPacked) => {
  const folder = repository({
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/mailer/package.json': { name: 'mailer', version: '1.0.0', ...DOTENV['package.json'] },
    'packages/mailer/.env.example': 'A=1\n',
    'packages/mailer/.env': 'A=1\n',
    '.gitignore': `${rule}\n`,
  })
  const member = inside(folder, 'packages/mailer')
  expect((await PACKERS.npm(member)).includes('".env"')).toBe(isPacked)
  expect([await checked(folder, { args: ['--workspaces'] }), await checked(member)]).toEqual(
    Array(2).fill(isPacked ? ['PACKED'] : []),
  )
  // pnpm does not read the root's rules at all.
  expect(await checked(inside(folder.write({ 'pnpm-lock.yaml': '' }), 'packages/mailer'))).toEqual(['PACKED'])
})

test("init puts a published member's rule where packers obey it", async () => {
  const folder = repository({
    'package.json': { private: true, workspaces: ['mailer'] },
    'mailer/package.json': { name: 'mailer', version: '1.0.0' },
    'mailer/.env.example': 'A=1\n',
  })
  for (const command of ['init', 'build']) await params(folder, [command])
  expect([folder.exists('mailer/.env'), await checked(folder)]).toEqual([true, []])
  expect(await PACKERS.npm(inside(folder, 'mailer'))).not.toContain('".env"')
})

test('a secret that is moved, set or taken from a variable into a tracked file is named', async () => {
  const entries = [{ file: '.env' }, { file: 'a.json', 'parameter-key': false, 'env-map': { password: 'PASSWORD' } }]
  const folder = repository({
    'package.json': { 'incenteev-parameters': entries },
    '.env.example': 'API_TOKEN=\nA=1\n',
    '.env': 'API_TOKEN=fig-tree-7\nA=1\n',
    'a.json.dist': { size: 1, password: '' },
    'a.json': { size: 1, password: '' },
  })
  const named = async (args, env) =>
    /holds (\w+), and git tracks/.exec((await params(folder, args, { env })).stderr)?.[1]
  await params(folder, ['build'])
  folder.write({ '.env.example': 'A=1\n', 'a.json.dist': { size: 1, password: '', API_TOKEN: '' } })
  expect([
    await named(['build']),
    await named(['set', 'password', 'plum-7']),
    await named(['build'], { PASSWORD: 'pear-7' }),
    await named(['set', 'size', '2']),
  ]).toEqual(['API_TOKEN', 'password', 'password', undefined])
})

test.each([
  ['src/config.json', { 'src/main.js': "import config from './config.json'" }, []],
  ['config.json', { 'src/app/a.tsx': "await fetch('/config.json')" }, []],
  ['src/config.json', { 'src/App.vue': "<script>import config from '@/config.json'</script>" }, []],
  ['config.json', { 'vite.config.js': "export default { server: { fs: { deny: ['**/config.json'] } } }" }, []],
  ['.dev.vars', { 'vite.config.js': "import { cloudflare } from '@cloudflare/vite-plugin'" }, []],
  ['.dev.vars', {}, ['SERVED_BY_VITE']],
  ['config.json', { 'src/routes/+page.server.js': "import config from '../../config.json'" }, ['SERVED_BY_VITE']],
  ['config.json', { 'src/main.js': "import config from './config.json'" }, ['SERVED_BY_VITE']],
])('in a Vite app, %s beside %j gets %j', async (file, files, expected) => {
  const [format, text] = file.endsWith('.json') ? ['json', '{}'] : ['dotenv', '']
  const manifest = { 'incenteev-parameters': { file, example: 'sample', format } }
  expect(
    await checked(scratch({ 'package.json': manifest, sample: text, [file]: text, 'vite.config.js': '', ...files })),
  ).toEqual(expected)
})

test('a secret is not written into a file that all may read in silence', async () => {
  const folder = scratch({ [DIST]: yaml('a: 1'), [LOCAL]: yaml(), '.env.prod.local': '' })
  for (const file of [LOCAL, '.env.prod.local']) fs.chmodSync(folder.at(file), 0o644)
  expect((await params(folder, ['build'])).stderr).toBe('')
  expect((await params(folder.write({ [DIST]: yaml('a: 1', 'b: "%generate(secret)%"') }), ['build'])).stderr).toContain(
    'chmod 600 parameters.yml',
  )
  fs.chmodSync(folder.at(LOCAL), 0o640)
  expect((await params(folder, ['set', 'b', 'x'])).stderr).toBe('')
  await seal(folder)
  expect((await params(folder, ['secrets', 'decrypt-to-local', '--env', 'prod'])).stderr).toContain(
    'chmod 600 .env.prod.local',
  )
})

const PEM =
  '-----BEGIN PRIVATE KEY-----\nMIIEvQIBADANBgkqhkiG9w0BAQEFAASC\nBKcwggSjAgEAAoIBAQCquince7zzzzz\n-----END PRIVATE KEY-----'

test('check --staged finds each kind of secret in the index, by file, line and name', async () => {
  const example = 'JWT_SECRET=committed-sample\nAPI_TOKEN=\n# @public\nMAP_KEY=\n'
  const folder = repository({
    ...DOTENV,
    '.env.example': example,
    '.env': `JWT_SECRET=committed-sample\nAPI_TOKEN=plum"7&x\nMAP_KEY=on-every-page\nURL=pg://u:fig-tree-3@h\nSIGNER='${PEM}'\nDB_PASSWORD=postgres\nTOKEN_TTL=100000\n`,
  })
  await seal(folder)
  git(
    folder.write({ 'fine.js': 'committed-sample on-every-page postgres 100000 pg://u -----BEGIN PRIVATE KEY-----' }),
    'add',
    '-A',
  )
  expect(await params(folder, ['check', '--staged'])).toMatchObject({ exitCode: 0, stderr: '' })

  folder.write({
    'a.json': `\n${JSON.stringify({ a: 'plum"7&x' })}`,
    'b c.md': `one\r\ntwo fig-tree-3\r\n${PEM.split('\n')[2]}`,
    'c.bin': Buffer.from('\0\xffquince-orchard-7', 'latin1'),
    'copy.txt': folder.read(KEY),
    '.env.example': example.replace('API_TOKEN=', `API_TOKEN='plum"7&x'`),
  })
  git(folder, 'add', '-A')
  git(folder, 'add', '-f', '.env', KEY)
  folder.write({ 'a.json': 'only the index has it', 'unstaged.js': 'fig-tree-3' })
  expect(await placesOf(folder, ['--staged'])).toEqual([
    'STAGED_FILE .env',
    `STAGED_FILE ${KEY}`,
    ...['.env.example:2', 'a.json:2', 'b c.md:2', 'b c.md:3', 'c.bin:1', 'copy.txt:3'].map(
      (place) => `STAGED_SECRET ${place}`,
    ),
  ])
  const { exitCode, said } = await params(folder, ['check', '--staged'])
  expect([exitCode, said]).toEqual([
    1,
    expect.stringContaining('c.bin:1: the staged text holds TOKEN (the prod vault).'),
  ])
  expect(said).not.toMatch(/plum|fig-tree|quince/)
})

test('as a pre-commit hook it stops "git commit -a", in a subfolder too', async () => {
  const folder = repository({
    'app/package.json': DOTENV['package.json'],
    'app/.env.example': 'TOKEN=\n',
    '.gitignore': '.env\n',
    'notes.md': '',
  })
  folder.write({
    '.git/hooks/pre-commit': `#!/bin/sh\nnode ${COMMAND} check --staged --cwd app\n`,
    'app/.env': 'TOKEN=quince-7\n',
    'notes.md': 'quince-7',
  })
  fs.chmodSync(folder.at('.git/hooks/pre-commit'), 0o755)
  expect(gitSays(folder, ['commit', '-am', 'x'], cleanEnv(folder))).toMatchObject({
    exitCode: 1,
    said: expect.stringContaining('../notes.md:1'),
  })
})

test("a vendor's test key is no sample, and a plain word under a doubtful name is no secret", async () => {
  const key = 'STRIPE_KEY=sk_test_51Hq8ZrKx7Vb2NmP4wLd9TgY\n'
  const folder = repository({ ...DOTENV, '.env.example': 'STRIPE_KEY=\n', '.env': `${key}PARTITION_KEY=tenantId\n` })
  git(folder.write({ '.env.example': key, 'a.js': 'row.tenantId' }), 'add', '-A')
  expect(await placesOf(folder, ['--staged'])).toEqual(['STAGED_SECRET .env.example:1'])
})

test.each([
  ['sk_live_51Hq8ZrKx7Vb2NmP4wLd9TgZ', ['TRACKED .env']],
  ['sk_test_xxxxxxxxxxxxxxxxxxxx', []],
  ['a-mock-for-the-team', []],
])('a tracked .env beside the file that is built, with %s', async (value, places) => {
  const folder = repository({
    'package.json': { private: true, 'incenteev-parameters': { file: '.env.local', 'dist-file': '.env.example' } },
    '.gitignore': '.env.local\n',
    '.env.example': 'STRIPE_SECRET_KEY=\n',
    '.env': `STRIPE_SECRET_KEY=${value}\n`,
    '.env.local': 'STRIPE_SECRET_KEY=mine\n',
  })
  expect(await placesOf(folder)).toEqual(places)
})

test.each(['VITE_', 'REACT_APP_', 'NEXT_PUBLIC_', 'GATSBY_', ''])(
  'a staged value of %sMAP_KEY is a secret only without a prefix for browsers',
  async (prefix) => {
    const folder = repository({ 'package.json': { 'incenteev-parameters': { file: '.env' } }, '.env.example': 'A=\n' })
    folder.write({ '.env': `${prefix}MAP_KEY=Quince-81x77Lm2\n`, 'a.js': "go('Quince-81x77Lm2')\n" })
    git(folder, 'add', 'a.js')
    expect((await params(folder, ['check', '--staged'])).exitCode).toBe(prefix ? 0 : 1)
  },
)

const LAYERED = {
  'package.json': {
    private: true,
    'incenteev-parameters': { file: '.env.local', 'dist-file': ['.env.example', '.env.{env}'] },
  },
  '.env.example': 'A=1\n',
}

test.each(['prod', 'qa'])('check --staged finds a secret that only the %s layer marks', async (environment) => {
  const folder = repository({ ...LAYERED, [`.env.${environment}`]: '# @secret\nDOOR=\n' })
  git(folder.write({ '.env.local': 'DOOR=open-sesame\n', 'a.js': "knock('open-sesame')\n" }), 'add', 'a.js')
  expect(await placesOf(folder, ['--staged'])).toEqual(['STAGED_SECRET a.js:1'])
})

test("a sample of the prod layer is no secret, and an ignored backup's value is no sample", async () => {
  const folder = repository({
    ...LAYERED,
    '.gitignore': '.env.local\n.env.backup\n',
    '.env.prod': 'PASSWORD=pear-tree-5\n',
  })
  const own = 'PASSWORD=pear-tree-5\nTOKEN=my-local-plum\n'
  folder.write({ '.env.local': own, '.env.backup': own, 'a.txt': 'pear-tree-5\nmy-local-plum\n' })
  git(folder, 'add', 'a.txt')
  expect(await placesOf(folder, ['--staged'])).toEqual(['STAGED_SECRET a.txt:2'])
})

test('a prod layer that git ignores is named, and init makes an exception for it but not for a backup', async () => {
  const folder = repository({ ...LAYERED, '.gitignore': '.env.*\n!.env.example\n' })
  folder.write({ '.env.local': 'A=1\n', '.env.prod': 'A=2\n', '.env.backup': 'A=3\n' })
  expect(await placesOf(folder)).toEqual(['IGNORED .env.prod'])
  await params(folder, ['init'])
  expect(folder.read('.gitignore')).toBe('.env.*\n!.env.example\n!/.env.prod\n')
})

test('a tracked .env may hold a value that only the prod layer calls public', async () => {
  const folder = repository({
    ...LAYERED,
    '.gitignore': '.env.local\n',
    '.env.prod': '# @public\nMAPS_API_KEY=\n',
    '.env': 'MAPS_API_KEY=AIzaSy51Hq8ZrKx7Vb2NmP4wLd9TgZ\n',
    '.env.local': 'A=1\n',
  })
  expect(await placesOf(folder)).toEqual([])
})
