import fs from 'node:fs'
import path from 'node:path'
import { defineConfig } from 'rolldown'
import { onDemand } from './scripts/on-demand.mjs'
import { plainBuiltIns } from './scripts/plain-built-ins.mjs'
import { yamlParserOnly } from './scripts/yaml-parser-only.mjs'

fs.rmSync('dist', { recursive: true, force: true })

// js-yaml for start-up time; @noble since it is an ES module, which Yarn's Plug'n'Play cannot load synchronously.
// package.json pins the same versions, which keeps `npm audit` truthful. Every other package stays outside.
// @babel/parser is only a dev dependency: as a chunk for `params audit` it is a twentieth of its installed size.
const BUNDLED = ['js-yaml', '@noble/ciphers', '@noble/hashes', '@babel/parser']

const licences = {
  name: 'licences',
  generateBundle() {
    const source = BUNDLED.map((name) => `${name}\n\n${fs.readFileSync(`node_modules/${name}/LICENSE`)}`).join('\n\n')
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENCES', source })
  },
}

// What the commonest runs do without: a build with nothing to change, a load of plain values, a .env preload.
const SELDOM_NEEDED = [
  'formats/json/read',
  'findings/suggest',
  'schema/marks',
  'schema/secret-names',
  'schema/secret-shapes',
  'variables/code-pages',
  'loader/start/findings',
  'secrets/box-cipher',
  'secrets/every-secret',
  'system/shell',
  'system/git-state',
  'variables/host-copies',
  'variables/runtime-vault',
]
const SELDOM_NEEDED_WITH_YAML = [
  ...SELDOM_NEEDED,
  ...['dotenv/read', 'dotenv/value', 'edit-document', 'editing/edit-tree'].map((name) => `formats/${name}`),
  ...['dotenv/edit', 'dotenv/options', 'json/edit', 'yaml/edit', 'yaml/excerpt', 'yaml/layout'].map(
    (name) => `formats/${name}`,
  ),
  ...['read-comment', 'typed-text', 'validity'].map((name) => `schema/${name}`),
  ...[
    'plan/changes',
    'plan/defaults',
    'plan/habits',
    'plan/moves/index',
    'plan/samples',
    'elsewhere',
    'plan/value-findings',
    'questions/reask',
    'shelf',
  ].map((name) => `builder/${name}`),
  ...['apply-env-map', 'dist-hint', 'env-expression', 'explain', 'imports', 'tags'].map((name) => `loader/${name}`),
  'project/env-map',
  'project/nothing-found',
]

// CommonJS, because Node starts it markedly faster than an ES module. Each entry is bundled apart, so that none is cut
// into more files for another's sake.
function bundle(name, entry, { roots, modules }) {
  const { plugin, isCore } = onDemand(name, { roots, modules })
  return {
    input: { [name]: `src/${entry}.ts` },
    platform: 'node',
    external: (id) =>
      !BUNDLED.some((name) => id.startsWith(name)) && !/^(?:\.|src\/|node:|\0)/.test(id) && !path.isAbsolute(id),
    plugins: [plainBuiltIns, plugin, yamlParserOnly, licences],
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      minify: true,
      comments: false,
      chunkFileNames: `${name}-[name].js`,
      codeSplitting: { groups: [{ name: 'core', test: isCore }] },
    },
  }
}

export default defineConfig([
  bundle('params', 'cli/params', {
    roots: ['cli/main', 'cli/commands/build'],
    modules: [...SELDOM_NEEDED_WITH_YAML, 'builder/sources'],
  }),
  bundle('index', 'index', { roots: ['loader/load', 'loader/load-env'], modules: SELDOM_NEEDED_WITH_YAML }),
  bundle('vite', 'vite', { roots: [], modules: [] }),
  bundle('register', 'register', { roots: ['loader/load-env'], modules: SELDOM_NEEDED }),
])
