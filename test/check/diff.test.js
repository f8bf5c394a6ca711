import fs from 'node:fs'
import { marked } from 'marked'
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { params } from '../support/in-process'
import { commit, inside, repository } from '../support/repository'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'

const blockOf = (block) => ({ 'package.json': { 'incenteev-parameters': block } })
const reportOf = async (folder, ...args) => JSON.parse((await params(folder, ['diff', '--json', ...args])).stdout)
const changesOf = async (folder, ...args) =>
  (await reportOf(folder, ...args)).changes.map(({ kind, file, name, environment }) =>
    [kind, file, name, environment ?? ''].join(' ').trim(),
  )

test('it names each kind of change, from committed files alone', async () => {
  const folder = repository({
    [DIST]: yaml(
      'db_login: a',
      'legacy: 1',
      'retries: 3',
      'steady: 1',
      'mode: a',
      'region: x',
      'api_token: one',
      'db: {host: x}',
    ),
    [LOCAL]: 'not: [yaml',
  })
  git(folder, 'checkout', '-b', 'feature')
  commit(folder, {
    ...blockOf({ file: LOCAL, 'rename-map': { db_user: 'db_login' } }),
    [DIST]: yaml(
      ...[
        'db_user: a',
        'retries: 5',
        'steady: 1',
        '# @choices a|b',
        'mode: a',
        '# @required',
        'region: x',
        'api_token: two',
      ],
      ...['db.host: x', '# Where jobs go', '# @required', 'queue_url: ~', 'licence: changeme', 'size: 1'],
    ),
  })
  expect(await params(folder, ['diff'])).toMatchObject({
    exitCode: 0,
    stdout: `Changed settings since main
Required: set these before you deploy
  region in parameters.yml: was optional
  queue_url in parameters.yml: Where jobs go
New
  licence in parameters.yml: its default is only a placeholder
  size in parameters.yml: default 1
Renamed
  db_user in parameters.yml: was db_login
Removed
  legacy in parameters.yml
Changed defaults
  retries in parameters.yml: from 3 to 5
  api_token in parameters.yml: a secret
Changed types
  mode in parameters.yml: from any to one of a, b
`,
  })
  expect((await params(folder, ['diff', 'HEAD'])).stdout).toBe('No setting has changed since HEAD.\n')
})

test('what the other branch gained meanwhile is not removed by this one, unless two dots ask for that', async () => {
  const folder = repository({ [DIST]: yaml('a: 1') })
  git(folder, 'branch', 'feature')
  commit(folder, { [DIST]: yaml('a: 1', 'theirs: 1') })
  git(folder, 'checkout', 'feature')
  commit(folder, { [DIST]: yaml('a: 1', 'ours: 1') })
  expect(await changesOf(folder, 'main')).toEqual(['added parameters.yml ours'])
  expect(await changesOf(folder, 'main..feature')).toEqual([
    'added parameters.yml ours',
    'removed parameters.yml theirs',
  ])
})

test('it names the vaults that lack a new secret, with no key on hand', async () => {
  const folder = repository({
    ...blockOf([{ file: '.env' }, { file: LOCAL }]),
    '.env.example': 'OLD_TOKEN=\n',
    [DIST]: yaml('a: 1'),
  })
  const seal = (name, env) => params(folder, ['secrets', 'set', name, '-', '--env', env], { input: 'quince-7' })
  for (const env of ['dev', 'prod', 'staging']) await seal('FIRST', env)
  commit(folder)
  folder.write({
    '.env.example': 'OLD_TOKEN=\nMAIL_PASSWORD=\nHOST=a\n',
    [DIST]: yaml('a: 1', '# @secret', "dsn: '%env(resolve:DSN)%'"),
  })
  for (const name of ['MAIL_PASSWORD', 'lower']) await seal(name, 'dev')
  await seal('DSN', 'prod')
  git(folder, 'add', '-A')
  git(folder, 'clean', '-fdx')
  expect((await reportOf(folder)).lackingSecrets.map(({ name, environments }) => `${name}: ${environments}`)).toEqual([
    'MAIL_PASSWORD: prod,staging',
    'DSN: dev,staging',
    'lower: prod,staging',
  ])
  commit(folder)
  await params(folder, ['secrets', 'remove', 'FIRST', '--env', 'prod'])
  expect((await reportOf(folder)).lackingSecrets).toEqual([{ name: 'FIRST', home: '.', environments: ['prod'] }])
})

test('members, layers, moves and a project in a subfolder', async () => {
  const top = repository({
    'app/package.json': {
      workspaces: ['web'],
      'incenteev-parameters': [{ file: LOCAL, 'dist-file': [DIST, '{env}.dist'] }, { file: 'db.yml' }],
    },
    [`app/${DIST}`]: yaml('a: 1', 'host: x'),
    'app/db.yml.dist': yaml(),
    'app/prod.dist': yaml('a: 2'),
    'app/web/package.json': { 'incenteev-parameters': { file: '.env' } },
    'shared.example': Buffer.from('\ufeffA=1\r\n', 'utf16le'),
  })
  fs.symlinkSync('../../shared.example', top.at('app/web/.env.example'))
  commit(top).write({
    [`app/${DIST}`]: yaml('a: 1'),
    'app/db.yml.dist': yaml('host: x'),
    'app/prod.dist': yaml('a: 3'),
    'shared.example': 'A=1\nB=1\n',
  })
  expect(await changesOf(inside(top, 'app'))).toEqual([
    'renamed db.yml host',
    'default parameters.yml a prod',
    'added web/.env B',
  ])
})

test("in Markdown, the project's text stays text", async () => {
  const texts = ['<img src=x>', '`a`` [b](c)', '@someone #1 | *x*', 'https://example.test']
  const folder = repository({ [DIST]: yaml('a: 1') })
  folder.write({
    [DIST]: yaml(
      'a: 1',
      ...texts.flatMap((text) => [`# Says ${text}`, `${JSON.stringify(text)}: ${JSON.stringify(`${text}\n# x`)}`]),
    ),
  })
  const html = marked.parse((await params(folder, ['diff', '--markdown'])).stdout)
  expect(html.match(/<li>/g)).toHaveLength(texts.length)
  expect(html.replace(/<code>.*?<\/code>/g, '').replace(/<\/?(?:h3|p|strong|ul|li)>|\s/g, '')).toBe(
    `ChangedsettingssinceNew${'in:default;'.repeat(texts.length)}`,
  )
})

test('an unknown revision, a broken old file and no repository are named', async () => {
  const folder = repository({ [DIST]: 'parameters: [' }).write({ [DIST]: yaml('a: 1') })
  expect((await params(folder, ['diff', '--', '--output=x'])).stderr).toContain('git knows no revision')
  expect((await params(folder, ['diff', 'HEAD'])).stderr).toContain('HEAD:parameters.yml.dist:1')
  expect(await params(scratch({ [DIST]: yaml('a: 1') }), ['diff'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('needs a git repository'),
  })
})
