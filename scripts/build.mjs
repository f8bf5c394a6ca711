// Builds dist/, as CommonJS, which Node starts markedly faster than an ES module. Figures are the milliseconds that a
// choice takes off a no-change build, load() and the preload, in that order; docs/performance.md has the method.
import fs from 'node:fs'
import path from 'node:path'
import { build } from 'rolldown'
import { onDemand } from './on-demand.mjs'
import { yamlParserOnly } from './yaml-parser-only.mjs'

// js-yaml for start-up time; jsonc-parser since apps' bundlers break its UMD build; @noble since it is an ES module, which
// Yarn's Plug'n'Play cannot load synchronously. package.json pins the same versions, which keeps `npm audit` truthful.
// @babel/parser is only a dev dependency: as a chunk for `params audit` it is a fifteenth of its installed size.
const BUNDLED = ['js-yaml', 'jsonc-parser', '@noble/ciphers', '@noble/hashes', '@babel/parser']

// What the commonest runs do without: a build with nothing to change, a load of plain values, a .env preload.
const SELDOM_NEEDED = Object.entries({
  builder: ['elsewhere', 'questions/reask', 'shelf', 'sources'],
  'builder/plan': ['changes', 'defaults', 'dropped-keys', 'late-renames', 'moves/index', 'samples', 'value-findings'],
  findings: ['suggest'],
  formats: [
    'edit-document',
    'editing/edit-tree',
    'json/edit',
    'json/read',
    'text/charsets',
    'text/code-pages',
    'text/syntax-error',
  ],
  'formats/dotenv': ['edit', 'options', 'other-reader', 'value-reader'],
  'formats/yaml': ['dropped-text', 'edit', 'excerpt', 'layout', 'read'],
  loader: [
    'apply-env-map',
    'dist-hint',
    'env-expression',
    'explain',
    'imports',
    'kernel',
    'modules',
    'php-only',
    'tags',
  ],
  'loader/start': ['variables'],
  project: ['env-map', 'installed', 'nothing-found', 'per-environment'],
  schema: ['marks', 'read-comment', 'secret-names', 'secret-shapes', 'typed-text', 'validity'],
  secrets: ['box-cipher', 'every-secret'],
  system: ['file-error', 'git-state', 'pipe', 'shell'],
  variables: ['code-pages', 'dump', 'host-copies', 'runtime-vault'],
}).flatMap(([folder, names]) => names.map((name) => `${folder}/${name}`))

/** Returns what names a module's chunk: the first group whose roots need it. Node takes a toll for each file. */
function chunkNamer(groups) {
  const needed = new Map()
  return (id, graph) =>
    Object.keys(groups).find((group) => {
      if (!needed.has(group)) {
        const ids = new Set(groups[group].map((root) => path.resolve(`src/${root}.ts`)))
        for (const each of ids) for (const imported of graph.getModuleInfo(each)?.importedIds ?? []) ids.add(imported)
        needed.set(group, ids)
      }
      return needed.get(group).has(id)
    }) ?? null
}

/** Each entry point is bundled apart, with its chunks in a folder: 2.5, 1.1 and 0.4 ms; 6.1 for a preload after `init`. */
function bundle(folder, input, groups, alsoSeldom = []) {
  return {
    input,
    platform: 'node',
    resolve: { mainFields: ['module', 'main'] },
    external: (id) =>
      !BUNDLED.some((name) => id.startsWith(name)) && !/^(?:\.|src\/|\0)/.test(id) && !path.isAbsolute(id),
    plugins: [
      // 19.2, 11.8 and 11.7 ms.
      onDemand([...SELDOM_NEEDED, ...alsoSeldom], folder),
      // 5.4 ms for any YAML file with more than formats/yaml/simple.ts reads.
      yamlParserOnly,
    ],
    // It would put the builder's own paths into the package.
    experimental: { attachDebugInfo: 'none' },
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      // Node prints the line that an uncaught error is thrown from, so lines stay short. The preload reports its own.
      // One character beyond ASCII would make Node decode a whole file the slow way.
      minify: { codegen: { removeWhitespace: folder === 'preload', asciiOnly: true } },
      comments: false,
      chunkFileNames: `${folder}/[name].js`,
      codeSplitting: {
        groups: [{ name: chunkNamer(groups), debugName: folder, includeDependenciesRecursively: false }],
      },
    },
  }
}

fs.rmSync('dist', { recursive: true, force: true })
fs.mkdirSync('dist')
fs.writeFileSync(
  'dist/THIRD-PARTY-LICENCES',
  BUNDLED.map((name) => {
    const file = fs.readdirSync(`node_modules/${name}`).find((each) => each.startsWith('LICENSE'))
    return `${name}\n\n${fs.readFileSync(`node_modules/${name}/${file}`)}`
  }).join('\n\n'),
)

const startCheck = ['loader/start/findings']
const fileCheck = ['loader/start/file-findings']
const bundles = await build([
  bundle(
    'cli',
    { params: 'src/cli/params.ts', build: 'src/build.ts', vite: 'src/vite.ts' },
    { core: ['cli/main', 'cli/commands/build'] },
  ),
  bundle('library', { index: 'src/index.ts' }, { core: ['loader/load', 'loader/load-env'], startCheck }, startCheck),
  bundle('preload', { register: 'src/register.ts' }, { core: ['loader/load-env'], fileCheck }, [
    ...fileCheck,
    'findings/finding',
    'formats/yaml/simple',
    'loader/start/lacking-keys',
    'schema/generated',
  ]),
])

const bytes = bundles.flatMap(({ output }) => output).reduce((sum, { code }) => sum + code.length, 0)
// Not on stdout, where `npm pack` names its file.
console.error(`Built dist/ (${Math.round(bytes / 1000)} kB): the params command, the library and the preload.`)
