import fs from 'node:fs'
import path from 'node:path'
import { execa } from 'execa'
import { publint } from 'publint'
import { expect, test } from 'vitest'
import { findingsPage, PAGE } from '../../scripts/findings-page.mjs'
import { COMMANDS } from '../../src/cli/commands'
import { FINDINGS } from '../../src/findings/table'
import { FILE_RULES } from '../../src/project/file-settings'
import { PARAMS_RULES } from '../../src/project/project-settings'
import { COMMAND, REPOSITORY } from '../support/command'
import { packInto } from '../support/install'
import { cleanEnv, DIST, LOCAL, scratch, yaml } from '../support/scratch'

const read = (name) => fs.readFileSync(path.join(REPOSITORY, name), 'utf8')
const filesIn = (folder, ending) =>
  fs.readdirSync(path.join(REPOSITORY, folder), { recursive: true }).filter((name) => name.endsWith(ending))
const LAYERS = [
  ['index.ts', 'register.ts', 'vite.ts'],
  ['build.ts'],
  ['cli'],
  ['manage'],
  ['check'],
  ['init'],
  ['builder', 'loader', 'recipes'],
  ['checkout'],
  ['variables'],
  ['secrets'],
  ['guesses'],
  ['tools'],
  ['sync'],
  ['project'],
  ['schema'],
  ['formats'],
  ['findings'],
  ['system'],
]

test('every folder of src has a layer', () => {
  expect(fs.readdirSync(path.join(REPOSITORY, 'src')).sort()).toEqual(LAYERS.flat().sort())
})

/** By file of src, the files that it imports, types included. */
function importsByFile() {
  const files = filesIn('src', '.ts')
  const fileOf = (name) => [`${name}.ts`, `${name}/index.ts`].filter((file) => files.includes(file))
  const importsOf = (name) =>
    Array.from(read(`src/${name}`).matchAll(/(?:from |import\()'(\.[^']+)'/g)).flatMap(([, target]) =>
      fileOf(path.join(path.dirname(name), target)),
    )
  return new Map(files.map((name) => [name, importsOf(name)]))
}

test('no file imports itself through others, not even for a type', () => {
  const imports = importsByFile()
  const isInCircle = (name) => {
    const reached = new Set(imports.get(name))
    for (const each of reached) for (const next of imports.get(each)) reached.add(next)
    return reached.has(name)
  }
  expect([...imports.keys()].filter(isInCircle)).toEqual([])
})

test('no two files export one name, outside the commands, the entry points and recipes', () => {
  const names = filesIn('src', '.ts')
    .filter((name) => name.includes('/') && !name.startsWith('recipes/'))
    .flatMap(
      (name) =>
        read(`src/${name}`).match(/(?<=^export (?:async )?(?:function|const|class|interface|type) )\w+/gm) ?? [],
    )
  expect(names.filter((name, index) => name !== 'run' && names.indexOf(name) < index)).toEqual([])
})

test('imports point down the layers, never sideways', () => {
  const folderOf = (name) => name.split('/')[0]
  const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(folderOf(name)))
  const isAllowed = (name, target) => folderOf(name) === folderOf(target) || layerOf(target) > layerOf(name)
  const imports = [...importsByFile()].flatMap(([name, targets]) => targets.map((target) => [name, target]))
  expect(imports.length).toBeGreaterThan(100)
  expect(imports.filter(([name, target]) => !isAllowed(name, target))).toEqual([])
})

test('the core reads no file, and imports neither a guess nor an extra', () => {
  const imports = [...importsByFile()].flatMap(([name, targets]) => (name.startsWith('sync/') ? targets : []))
  expect(imports).toContain('sync/keys.ts')
  const isPure =
    /^(?:sync|schema|findings|formats(?!\/text\/text-file))\/|^project\/(?:names|file-settings)\.ts|^system\/checksum/
  expect(imports.filter((name) => !isPure.test(name))).toEqual([])
})

test('only the list of extras imports an extra', () => {
  const extraOf = (name) => /^builder\/extras\/(?!index|conditions)([\w-]+)/.exec(name)?.[1]
  const imports = [...importsByFile()].flatMap(([name, targets]) =>
    targets.filter(extraOf).map((target) => [name, target]),
  )
  expect(imports.length).toBeGreaterThan(10)
  const others = imports.filter(([name, target]) => extraOf(name) !== extraOf(target)).map(([name]) => name)
  expect(new Set(others)).toEqual(new Set(['builder/extras/index.ts']))
})

test('only src/system writes files or starts processes', () => {
  const changes =
    /\bfs\.(?:writeFile|append|mkdir|mkdtemp|rename|rm|unlink|chmod|cp|copy|symlink|link)|'execa'|child_process/
  const writers = filesIn('src', '.ts').filter((name) => changes.test(read(`src/${name}`)))
  expect(new Set(writers.map((name) => name.split('/')[0]))).toEqual(new Set(['system']))
})

test('the manual names everything that the package exports', () => {
  const source = read('src/index.ts')
  const lists = Array.from(source.matchAll(/export (?:type )?\{([^}]+)\}/g), ([, list]) =>
    list.replace(/type |\w+ as /g, '').match(/\w+/g),
  )
  const names = [
    ...lists.flat(),
    ...Array.from(source.matchAll(/export (?:async )?function (\w+)/g), ([, name]) => name),
  ]
  expect(names).toContain('build')
  expect(names.filter((name) => !new RegExp(`\`[^\`\\n]*\\b${name}\\b`).test(read('docs/reference/api.md')))).toEqual(
    [],
  )
})

test('the reference has every command, setting and finding', () => {
  const lacking = (page, names) => names.filter((name) => !read(`docs/reference/${page}.md`).includes(`\`${name}`))
  const commandsOf = (family) => COMMANDS.map(({ name }) => name).filter((name) => name.startsWith(`${family} `))
  expect([
    ...lacking(
      'commands',
      COMMANDS.map(({ name }) => name.split(' ')[0]).filter((name) => name !== 'git-hook'),
    ),
    ...lacking(
      'vault',
      commandsOf('secrets').map((name) => name.split(' ')[1]),
    ),
    ...lacking(
      'recipes',
      commandsOf('recipes').map((name) => `params ${name}`),
    ),
    ...lacking(
      'settings',
      Object.keys({ ...FILE_RULES, ...PARAMS_RULES }).map((name) => `${name}\` |`),
    ),
  ]).toEqual([])
  expect(read(PAGE), 'Run "npm run findings".').toBe(findingsPage(FINDINGS, read('src/findings/table.ts')))
})

test("the manual's links lead somewhere", () => {
  const anchorsIn = (name) =>
    Array.from(read(name).matchAll(/^#+ (.+)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = [
    'README.md',
    'CONTRIBUTING.md',
    'SECURITY.md',
    ...filesIn('docs', '.md').map((name) => `docs/${name}`),
  ].flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)).flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page
      return fs.existsSync(path.join(REPOSITORY, target)) && (!anchor || anchorsIn(target).includes(anchor))
        ? []
        : `${page} ${link}`
    }),
  )
  expect(broken).toEqual([])
})

test('each file that the built package loads on demand is there', () => {
  const wanted = filesIn('dist', '.js').flatMap((name) =>
    Array.from(read(`dist/${name}`).matchAll(/\brequire\(["'`](\.[^"'`]+)/g), ([, target]) =>
      path.join(REPOSITORY, 'dist', path.dirname(name), target),
    ),
  )
  expect(wanted.length).toBeGreaterThan(100)
  expect(wanted.filter((file) => !fs.existsSync(file))).toEqual([])
})

test('the built package does not tell where it was built', () => {
  const home = path.join(REPOSITORY, 'src')
  expect(filesIn('dist', '.js').filter((name) => read(`dist/${name}`).includes(home))).toEqual([])
})

test('no package is both bundled and installed', () => {
  const bundled = read('dist/THIRD-PARTY-LICENCES').match(/(?<=^== )\S+(?= ==$)/gm)
  const installed = Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([folder, { dev }]) => folder !== '' && !dev)
    .map(([folder]) => folder.split('node_modules/').at(-1))
  expect(bundled).toContain('jsonc-parser')
  expect(installed).toEqual(expect.arrayContaining(['js-yaml', 'enquirer', 'deepmerge', 'execa']))
  expect(bundled.filter((name) => installed.includes(name))).toEqual([])
})

test('publint has nothing to say about the packed package', async () => {
  const tarball = new Uint8Array(fs.readFileSync(await packInto(scratch()))).buffer
  expect((await publint({ pack: { tarball } })).messages).toEqual([])
})

test.each([
  ['a no-change build', [COMMAND, 'build']],
  ['load()', ['-e', `require('${REPOSITORY}/dist/index.js').load().all()`]],
  ['the preload', [`${REPOSITORY}/dist/register.js`]],
])('%s loads no other package, and no crypto, stream or process code', async (_, args) => {
  const probe = `const before = process.moduleLoadList.length
    process.on('exit', () => require('node:fs').writeFileSync('loaded', [...Object.keys(require.cache), ...process.moduleLoadList.slice(before)].join('\\n')))`
  const folder = scratch({ [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 2'), '.env': 'A=1', 'probe.cjs': probe })
  await execa(process.execPath, ['--require', './probe.cjs', ...args], {
    cwd: folder.root,
    env: cleanEnv(folder),
    extendEnv: false,
  })
  const loaded = folder.read('loaded').replaceAll(REPOSITORY, '').split('\n')
  expect(loaded.some((name) => name.startsWith('dist/'))).toBe(true)
  expect(
    loaded.filter((name) => /node_modules|NativeModule (?:crypto|child_process|tty|net|readline)$/.test(name)),
  ).toEqual([])
})
