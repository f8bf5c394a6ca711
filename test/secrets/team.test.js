// Members, with real git and a home folder for each person.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { git, paramsAtTerminal } from '../support/command'
import { checked, params } from '../support/in-process'
import { loadEnv } from '../support/library'
import { commit, repository } from '../support/repository'
import { project, scratch, yaml } from '../support/scratch'
import { fixture } from './vaults'

const [FIRST, SECOND] = ['Heron-81x77Lm2', 'Plover-45q09Zt6']
const ENTRY = { file: '.env', example: '.env.example', 'copy-secrets': true }
const DEV = 'config/secrets/dev'

/** A repository on a server, and Ada's clone of it, in which she has made the dev vault and joined. */
async function team() {
  const start = repository({
    'package.json': { private: true, 'incenteev-parameters': ENTRY },
    '.env.example': 'PAY_KEY=\n',
  })
  const server = scratch()
  git(server, 'clone', '--bare', start.root, '.')
  const person = () => {
    const [folder, home] = [scratch(), scratch({ '.gitconfig': '[user]\n\temail = a@example.test\n' })]
    git(folder, 'clone', server.root, '.')
    const run = (args, { env, ...more } = {}) => params(folder, args, { env: { HOME: home.root, ...env }, ...more })
    const secrets = (...args) => run(['secrets', ...args])
    const pull = () => git(folder, 'pull', '--no-rebase', '--no-edit')
    return {
      folder,
      home,
      run,
      secrets,
      pull,
      set: (value, ...args) => run(['secrets', 'set', 'PAY_KEY', '-', ...args], { input: value }),
      reveal: async (...args) => (await secrets('reveal', 'PAY_KEY', ...args)).stdout,
      install: () => run(['build'], { env: { npm_lifecycle_event: 'postinstall' } }),
      push() {
        commit(folder)
        pull()
        git(folder, 'push')
      },
    }
  }
  const ada = person()
  await ada.set(FIRST)
  await ada.secrets('join', 'ada')
  ada.push()
  const member = async (name, by = ada) => {
    const newcomer = person()
    await newcomer.secrets('join', name)
    newcomer.push()
    by?.pull()
    await by?.secrets('grant', name)
    by?.push()
    newcomer.pull()
    return newcomer
  }
  return { ada, person, member }
}

test('the whole story: join, grant, install, leave', async () => {
  const { ada, person, member } = await team()
  const ben = person()
  const said = [await ben.install(), await ben.secrets('join', 'ben')]
  expect(said[0].stderr).toMatch(/^[^\n]*Run "params secrets join".*ask ada to run[^\n]*\n$/)
  expect(said[1].stdout).toContain('Ask ada to run "params secrets grant ben --env dev"')
  expect(ben.home.mode('.config/parameter-handler/identity.json')).toBe(0o600)
  ben.push()
  ada.pull()
  said.push(await ada.secrets('grant', 'ben'))
  ada.push()
  ben.pull()
  said.push(await ben.install())
  expect(ben.folder.read('.env')).toBe(`PAY_KEY=${FIRST}\n`)

  // Ben has no key file, and Ada's is about to be an old one.
  const cy = await member('cy', ben)
  expect((await cy.secrets('members')).stdout).toMatch(
    /\nada +\w{16} +dev\nben +\w{16} +dev\ncy \(you\) +\w{16} +dev\n$/,
  )
  said.push(await ben.secrets('revoke', 'cy', '--yes'))
  expect(said.at(-1)).toMatchObject({
    exitCode: 0,
    stderr: expect.stringMatching(/cy has seen the dev values of PAY_KEY, .*history/),
  })
  await ben.set(SECOND)
  ben.push()
  for (const each of [ada, cy]) each.pull()
  said.push(await ada.install(), await ben.install(), await cy.install())
  expect([ada, ben, cy].map(({ folder }) => folder.read('.env').includes(SECOND))).toEqual([true, true, false])
  expect(await ada.secrets('check')).toMatchObject({ exitCode: 0, stderr: '' })
  expect(JSON.stringify(said)).not.toMatch(/Heron|Plover|[\w+/]{86}==/)
  expect(git(ada.folder, 'log', '-p', '--all')).not.toMatch(/Heron|Plover|privateKey/)
})

test('two branches that each add a member merge', async () => {
  const { ada, member } = await team()
  const ben = await member('ben')
  const [cy, di] = [await member('cy', null), await member('di', null)]
  for (const each of [ada, ben]) each.pull()
  await ada.secrets('grant', 'cy')
  await ben.secrets('grant', 'di')
  for (const each of [ada, ben]) each.push()
  for (const each of [cy, di]) each.pull()
  expect([await cy.reveal(), await di.reveal()]).toEqual([FIRST, FIRST])
})

test('a grant that is merged across a rotation opens nothing, is named, and is mended by granting again', async () => {
  const { ada, member } = await team()
  const [ben, cy] = [await member('ben'), await member('cy', null)]
  ben.pull()
  await ben.secrets('grant', 'cy')
  await ada.secrets('generate-keys', '--rotate')
  for (const each of [ada, ben]) each.push()
  for (const each of [ada, cy]) each.pull()
  expect((await cy.secrets('reveal', 'PAY_KEY')).said).toContain(
    'Ask one of ada, ben to run "params secrets grant cy --env dev"',
  )
  // Whoever had the old key could have made it.
  for (const command of [['check'], ['generate-keys', '--rotate']])
    expect((await ada.secrets(...command)).stderr).toContain('cy has a grant from before the last rotation')
  await ada.secrets('grant', 'cy')
  ada.push()
  cy.pull()
  expect(await cy.reveal()).toBe(FIRST)
})

describe('a change by somebody who can only commit', () => {
  const keyOf = (folder, name) => JSON.parse(folder.read(`config/secrets/members/${name}.json`)).publicKey
  const grantOf = (folder, name) =>
    fs.readdirSync(folder.at(`${DEV}/grants`)).find((file) => file.startsWith(`${name}.`))

  test("to a member's file gains nothing, is named, and is not granted", async () => {
    const { ada, member } = await team()
    const [ben, eve] = [await member('ben'), await member('eve', null)]
    ada.pull()
    ada.folder.write({ 'config/secrets/members/ben.json': { version: 1, publicKey: keyOf(ada.folder, 'eve') } })
    expect((await ada.secrets('generate-keys', '--rotate')).stderr).toContain(
      'the key of ben is not the one that was granted',
    )
    expect((await ada.secrets('grant', 'ben')).exitCode).toBe(1)
    ada.push()
    for (const each of [ben, eve]) each.pull()
    expect([await ben.reveal(), await eve.reveal()]).toEqual([FIRST, ''])
  })

  test('to the key in a grant gains nothing', async () => {
    const { ada, member } = await team()
    const eve = await member('eve', null)
    ada.pull()
    const forged = ada.folder
      .read(`${DEV}/grants/${grantOf(ada.folder, 'ada')}`)
      .replace(keyOf(ada.folder, 'ada'), keyOf(ada.folder, 'eve'))
    const id = Buffer.from(keyOf(ada.folder, 'eve'), 'base64').toString('hex', 0, 8)
    ada.folder.write({ [`${DEV}/grants/eve.${id}.json`]: forged })
    expect((await ada.secrets('generate-keys', '--rotate')).stderr).toContain('eve has a grant that was changed')
    ada.push()
    eve.pull()
    expect(await eve.reveal()).toBe('')
  })

  test("to the vault's public key does not get the secrets at the next rotation", async () => {
    const { ada, member } = await team()
    const eve = await member('eve', null)
    const grant = `grants/${grantOf(eve.folder, 'ada')}`
    const [secret, old] = ['PAY_KEY.sealed.json', grant].map((file) => eve.folder.read(`${DEV}/${file}`))
    fs.rmSync(eve.folder.at(DEV), { recursive: true })
    await eve.secrets('generate-keys')
    await eve.secrets('grant', 'ada')
    const made = JSON.parse(eve.folder.read(`${DEV}/${grant}`))
    made.keys.push(...JSON.parse(old).keys)
    eve.folder.write({ [`${DEV}/PAY_KEY.sealed.json`]: secret, [`${DEV}/${grant}`]: made })
    eve.push()
    ada.pull()
    expect((await ada.secrets('generate-keys', '--rotate')).stderr).toContain('eve has a grant that was changed')
    ada.push()
    eve.pull()
    expect([await ada.reveal(), await eve.reveal()]).toEqual([FIRST, ''])
  })

  test("that copies a leaver's grant to another name does not outlive the revoke", async () => {
    const { ada, member } = await team()
    const eve = await member('eve')
    const grant = grantOf(ada.folder, 'eve')
    fs.cpSync(ada.folder.at(`${DEV}/grants/${grant}`), ada.folder.at(`${DEV}/grants/${grant.replace('eve', 'spare')}`))
    fs.cpSync(ada.folder.at('config/secrets/members/eve.json'), ada.folder.at('config/secrets/members/spare.json'))
    await ada.secrets('revoke', 'eve', '--yes')
    ada.push()
    eve.pull()
    expect(await eve.reveal()).toBe('')
  })
})

test('nobody revokes their own key, or without saying yes', async () => {
  const { ada, member } = await team()
  await member('ben')
  const before = ada.folder.tree()
  const terminal = paramsAtTerminal(ada.folder, ['secrets', 'revoke', 'ben'], { HOME: ada.home.root })
  await terminal.answer('Go on?', '\r')
  const codes = [
    await terminal.exit,
    (await ada.secrets('revoke', 'ada', '--yes')).exitCode,
    (await ada.run(['secrets', 'revoke', 'ben'], { env: { CI: '1' } })).exitCode,
  ]
  expect([codes, ada.folder.tree()]).toEqual([[130, 1, 2], before])
})

test('revoke does what it can, and names a vault that only others can open', async () => {
  const { ada, member } = await team()
  const [ben, cy] = [await member('ben'), await member('cy')]
  await ada.set(SECOND, '--env', 'prod')
  await ada.secrets('grant', 'cy', '--env', 'prod')
  ada.push()
  ben.pull()
  const { exitCode, stderr } = await ben.secrets('revoke', 'cy', '--yes')
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('cy can still open the prod vault')])
  ben.push()
  cy.pull()
  expect([await cy.reveal(), await cy.reveal('--env', 'prod')]).toEqual(['', SECOND])
})

test('a member who makes a vault has a grant for it, and so can be locked out of it', async () => {
  const { ada, member } = await team()
  const ben = await member('ben')
  await ben.set(FIRST, '--env', 'prod')
  await ben.secrets('grant', 'ada', '--env', 'prod')
  ben.push()
  ada.pull()
  await ada.set(FIRST, '--env', 'staging')
  expect((await ada.secrets('revoke', 'ben', '--yes', '--env', 'prdo')).stderr).toContain('There is no prdo vault')
  expect((await ada.secrets('revoke', 'ben', '--yes')).stdout).toContain('The staging vault keeps its key')
  await ada.set(SECOND, '--env', 'prod')
  ada.push()
  ben.pull()
  expect([await ada.reveal('--env', 'prod'), await ben.reveal('--env', 'prod')]).toEqual([SECOND, ''])
})

test('the copy that move-in keeps for a member outlives a rotation', async () => {
  const { ada, member } = await team()
  const ben = await member('ben')
  ben.folder.write({ '.env': `MAIL_TOKEN=${SECOND}\n` })
  await ben.secrets('move-in', '.env')
  git(ben.folder, 'clean', '-fd')
  await ada.secrets('generate-keys', '--rotate')
  ada.push()
  ben.pull()
  expect((await ben.secrets('reveal', 'MAIL_TOKEN')).stdout).toBe(SECOND)
})

test('a private key stops a commit on a machine that does not have it', async () => {
  const { ada, person } = await team()
  const { folder, run } = person()
  const keys = {
    a: ada.home.read('.config/parameter-handler/identity.json'),
    b: ada.folder.read(`${DEV}/private-key.json`),
  }
  git(folder.write(keys), 'add', '-A')
  const { stderr } = await run(['check', '--staged'])
  expect(stderr).toMatch(/a:3: .* the personal key of ada\..*\n.*b:3: .* the private key of the dev vault\./)
  expect(stderr).not.toContain('@public')
})

test("a server's key is printed alone, kept nowhere, and opens only what it is granted", async () => {
  const { ada, person } = await team()
  await ada.set(SECOND, '--env', 'prod')
  const key = (await ada.secrets('join', 'web', '--print-key')).stdout
  await ada.secrets('grant', 'web', '--env', 'prod')
  ada.push()
  expect(JSON.stringify([ada.folder.tree(), ada.home.tree()])).not.toContain(key.trim())
  const start = (env, PARAMS_IDENTITY) => loadEnv({ cwd: person().folder.root, env, processEnv: { PARAMS_IDENTITY } })
  expect(start('prod', key).PAY_KEY).toBe(SECOND)
  expect(() => start('dev', key)).toThrow('grant web --env dev')
  expect(() => start('prod', key.slice(0, 60))).toThrow(/^PARAMS_IDENTITY holds neither [^/]*$/)
})

test('a personal key stops a commit, and a name is not taken twice', async () => {
  const { ada, person } = await team()
  git(ada.folder.write({ 'notes.txt': ada.home.read('.config/parameter-handler/identity.json') }), 'add', '-A')
  expect((await ada.run(['check', '--staged'])).stderr).toContain('holds your personal key')
  expect((await person().secrets('join', 'Ada')).stderr).toContain('ada has joined with another key')
})

test('format 1 of a personal key, a member and a grant opens', async () => {
  const folder = scratch({ 'package.json': {} })
  fs.cpSync(fixture('team-v1/secrets'), folder.at('config/secrets'), { recursive: true })
  const file = fixture('team-v1/identity.json')
  for (const PARAMS_IDENTITY of [file, fs.readFileSync(file, 'utf8')])
    expect(loadEnv({ cwd: folder.root, processEnv: { PARAMS_IDENTITY } }).PAY_KEY).toBe('correct horse')
  expect(await params(folder, ['secrets', 'members'], { env: { PARAMS_IDENTITY: file } })).toMatchObject({
    stdout: expect.stringMatching(/robin \(you\).*dev\n$/),
    stderr: '',
  })
})

const seal = (folder, name, value, env = 'dev') =>
  params(folder, ['secrets', 'set', name, '-', '--env', env], { input: value })

describe('copy-secrets', () => {
  test('follows the vault, and leaves alone what the owner has chosen or switched off', async () => {
    const names = ['COPY', 'OWN', 'OFF', 'OPTION', 'UNLISTED']
    const folder = project(ENTRY, {
      '.env.example': 'COPY=changeme\nOWN=\nOFF=\n# OPTION=\n',
      '.env': 'COPY=changeme\nOWN=mine\n# OFF=mine\n# OPTION=\n',
    })
    for (const value of [FIRST, `${SECOND} $x`]) {
      for (const name of names) await seal(folder, name, value)
      expect(JSON.stringify(await params(folder, ['build', '--dry-run', '--json']))).not.toMatch(/Heron|Plover/)
      await params(folder, ['build'])
    }
    expect(folder.read('.env')).toBe(`COPY='${SECOND} $x'\nOWN=mine\n# OFF=mine\nOPTION='${SECOND} $x'\n`)
    expect([folder.read('.params/seen.json').includes('Plover'), await checked(folder)]).toEqual([
      false,
      ['OWN_VALUE OWN'],
    ])
  })

  test("a build says once for each of the vault's values that the owner's own stays", async () => {
    const folder = project(ENTRY, { '.env.example': 'PAY_KEY=\n', '.env': 'PAY_KEY=mine\n' })
    const isSaid = async () => (await params(folder, ['build'])).stderr.includes('PAY_KEY has a value of your own')
    for (const value of [FIRST, SECOND]) {
      await seal(folder, 'PAY_KEY', value)
      expect([await isSaid(), await isSaid(), folder.read('.env')]).toEqual([true, false, 'PAY_KEY=mine\n'])
    }
  })

  test('a copy is known from format 1 of what a build remembers', async () => {
    const folder = project(ENTRY, {
      '.env.example': 'PAY_KEY=\n',
      '.env': 'PAY_KEY=correct-horse\n',
      '.params/seen.json': fs.readFileSync(fixture('seen-v1/with-copies.json')),
    })
    await seal(folder, 'PAY_KEY', FIRST)
    await params(folder, ['build'])
    expect(folder.read('.env')).toBe(`PAY_KEY=${FIRST}\n`)
  })

  test('a copy stays one when its key is renamed', async () => {
    const folder = project(ENTRY, { '.env.example': 'OLD=\n' })
    await seal(folder, 'OLD', FIRST)
    await params(folder, ['build'])
    const entry = { ...ENTRY, 'rename-map': { NEW: 'OLD' } }
    folder.write({ 'package.json': { 'incenteev-parameters': entry }, '.env.example': 'NEW=\n' })
    await params(folder, ['secrets', 'rename', 'OLD', 'NEW'])
    await seal(folder, 'NEW', SECOND)
    await params(folder, ['build'])
    expect(loadEnv({ cwd: folder.root, processEnv: {} }).NEW).toBe(SECOND)
  })

  test("a start says so when a copy is not the value of its environment's vault", async () => {
    const folder = project(ENTRY, { '.env.example': 'PAY_KEY=\n' })
    await seal(folder, 'PAY_KEY', FIRST)
    await seal(folder, 'PAY_KEY', SECOND, 'test')
    await params(folder, ['build'])
    const said = async (env) => (await params(folder, ['run', '--env', env, '--', 'true'])).stderr
    expect(await said('dev')).toBe('')
    expect(await said('test')).toMatch(
      /^[^\n]*PAY_KEY is a copy of a secret, and the test vault has another value[^\n]*\n$/,
    )
  })

  test('serves a YAML example, and makes up no secret that the vault will bring', async () => {
    const folder = project(
      { ...ENTRY, file: 'c.yml', example: 'c.example.yml' },
      { 'c.example.yml': 'jwt:\n  secret: ""\n' },
    )
    await seal(folder, 'JWT__SECRET', FIRST)
    fs.renameSync(folder.at(`${DEV}/private-key.json`), folder.at('key'))
    await params(folder, ['build'])
    fs.renameSync(folder.at('key'), folder.at(`${DEV}/private-key.json`))
    await params(folder, ['build'])
    expect(folder.read('c.yml')).toContain(FIRST)
  })

  test.each([
    ['in production', '.env\n', { NODE_ENV: 'production' }],
    ["from production's vault", '.env\n', { APP_RUNTIME_ENV: 'prod' }],
    ['into a file that git would commit', '', {}],
  ])('copies nothing %s', async (_, ignored, env) => {
    const folder = repository({
      '.gitignore': ignored,
      'package.json': { 'incenteev-parameters': ENTRY },
      '.env.example': 'A=1\nPAY_KEY=\n',
    })
    for (const name of ['dev', 'prod']) await seal(folder, 'PAY_KEY', FIRST, name)
    await params(folder, ['build'], { env })
    expect(folder.read('.env')).toBe('A=1\n')
  })

  test('is offered with the first secret, unless the app loads through us', async () => {
    const app = (files) => repository({ 'package.json': { 'incenteev-parameters': { file: '.env' } }, ...files })
    const [plain, ours] = [app(), app({ 'a.js': "import 'parameter-handler/register'" })]
    const said = [await seal(plain, 'A', 'x'), await seal(plain, 'B', 'x'), await seal(ours, 'A', 'x')]
    expect(said.map(({ stdout }) => stdout.includes('"copy-secrets": true'))).toEqual([true, false, false])
  })
})

test('after move-in, git cannot take the only copy away, and its absence is named', async () => {
  const folder = repository({
    'package.json': { 'incenteev-parameters': { file: '.env' } },
    '.env.example': 'PAY_KEY=\n',
    '.env': `PAY_KEY=${FIRST}\n`,
  })
  await params(folder, ['secrets', 'move-in', '.env'])
  git(folder, 'checkout', '.')
  git(folder, 'clean', '-fd')
  for (const args of [['build'], ['run', '--', 'true']])
    expect((await params(folder, args)).stderr).toContain('PAY_KEY was moved into the dev vault')
  const { stdout: input } = await params(folder, ['secrets', 'reveal', 'PAY_KEY'])
  await params(folder, ['set', 'PAY_KEY', '-'], { input })
  expect([folder.read('.env'), await checked(folder)]).toEqual([`PAY_KEY=${FIRST}\n`, []])
})

test("secrets check counts what a file or the host supplies, but not a developer's .env for production", async () => {
  const folder = project({ file: '.env' }, { '.env.example': '', '.env': 'DB_PASSWORD=local\nPAY_KEY=local\n' })
  await seal(folder, 'DB_PASSWORD', FIRST, 'prod')
  await seal(folder, 'PAY_KEY', FIRST)
  const code = async (name, env) => (await params(folder, ['secrets', 'check', '-n', '--env', name], { env })).exitCode
  expect([await code('dev'), await code('prod'), await code('prod', { PAY_KEY: 'real' })]).toEqual([0, 1, 0])
})

test.each([['check'], ['show']])('%s says once that the key is missing', async (command) => {
  const text = yaml("a: '%env(A)%'", "b: '%env(B)%'")
  const folder = project({}, { 'parameters.yml.dist': text, 'parameters.yml': text })
  for (const name of 'AB') await seal(folder, name, FIRST)
  fs.rmSync(folder.at(`${DEV}/private-key.json`))
  expect((await params(folder, [command])).stderr.match(/is missing/g)).toHaveLength(1)
})

test('"secrets get" leads to reveal', async () => {
  expect((await params(scratch(), ['secrets', 'get', 'A'])).stderr).toContain('Did you mean "secrets reveal"?')
})
