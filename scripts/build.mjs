// Builds dist/, as CommonJS, which Node starts markedly faster than an ES module. All tuning of start-up is here and in
// the scripts that this one imports: the source only has ordinary imports.
import fs from 'node:fs'
import path from 'node:path'
import { build } from 'rolldown'
import { COMMON_RUNS, tryRun } from './common-runs.mjs'
import { withEagerFunctions } from './eager-functions.mjs'
import { lazyImports } from './lazy-imports.mjs'

// These stay outside, and are installed. A dev dependency that the source imports is bundled: jsonc-parser since apps'
// bundlers break its UMD build; @noble since it is an ES module, which Yarn's Plug'n'Play cannot load synchronously;
// ci-info's list, diff, npm-packlist and @babel/parser since what we use is a small part of their installed size.
const INSTALLED = Object.keys(JSON.parse(fs.readFileSync('package.json', 'utf8')).dependencies)

/** Each is bundled apart, with its other files in a folder of that name, so that an app loads none of the command. */
const BUNDLES = {
  cli: { params: 'src/cli/params.ts', build: 'src/build.ts', vite: 'src/vite.ts' },
  library: { index: 'src/index.ts' },
  preload: { register: 'src/register.ts' },
}

/** The folder and the name of the package that a module is from, unless it is ours. */
function libraryOf(id) {
  const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id.replaceAll('\\', '/')) ?? []
  return name && { folder, name }
}

/** A module of ours is named after its path, and one of a library after the library. */
function ownChunkOf(id) {
  const name = libraryOf(id)?.name ?? path.relative('.', id).split(path.sep).slice(1).join('-')
  return name.replace(/^@|\.ts$/, '').replace('/', '-')
}

/** `sharedChunks` gives, by module, the file that it shares with others. */
function bundle(folder, sharedChunks) {
  const entries = Object.values(BUNDLES[folder]).map((entry) => path.resolve(entry))
  const chunkOf = (id) => (entries.includes(id) ? null : (sharedChunks.get(id) ?? (ownChunkOf(id) || null)))
  return build({
    input: BUNDLES[folder],
    platform: 'node',
    resolve: { mainFields: ['module', 'main'] },
    external: INSTALLED,
    plugins: [lazyImports],
    // Otherwise a file would load others just to keep the order in which their modules are run.
    treeshake: { moduleSideEffects: false },
    // Or a file would be loaded only for a constant.
    optimization: { inlineConst: { mode: 'all' } },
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
      codeSplitting: { groups: [{ name: chunkOf, debugName: folder, includeDependenciesRecursively: false }] },
    },
  })
}

/** `chunksOf` gives a bundle's `sharedChunks`. Returns the files that it has written. */
async function buildAll(chunksOf) {
  fs.rmSync('dist', { recursive: true, force: true })
  const built = await Promise.all(Object.keys(BUNDLES).map((folder) => bundle(folder, chunksOf(folder))))
  return built.flatMap(({ output }) => output)
}

const trial = await buildAll(() => new Map())
const dist = fs.realpathSync('dist')
const modulesIn = new Map(trial.map(({ fileName, moduleIds }) => [path.join(dist, fileName), moduleIds]))
const shared = {}
for (const [folder, runs] of Object.entries(COMMON_RUNS)) {
  shared[folder] = new Map()
  for (const [chunk, run] of Object.entries(runs))
    for (const id of tryRun(run, dist).flatMap(({ file }) => modulesIn.get(file) ?? []))
      if (!shared[folder].has(id)) shared[folder].set(id, chunk)
}
const files = await buildAll((folder) => shared[folder])

for (const [folder, runs] of Object.entries(COMMON_RUNS))
  for (const [chunk, run] of Object.entries(runs).filter(([, { isFrequent }]) => isFrequent)) {
    const chunkFile = path.join(dist, folder, `${chunk}.js`)
    const calledEnds = tryRun(run, dist).flatMap(({ file, calledEnds }) => (file === chunkFile ? calledEnds : []))
    fs.writeFileSync(chunkFile, withEagerFunctions(fs.readFileSync(chunkFile, 'utf8'), new Set(calledEnds)))
  }

const libraries = files.flatMap(({ moduleIds }) => moduleIds.flatMap((id) => libraryOf(id) ?? []))
const licences = libraries.map(({ folder, name }) => {
  const file = fs.readdirSync(folder).find((each) => each.startsWith('LICENSE'))
  return `== ${name} ==\n\n${fs.readFileSync(path.join(folder, file))}`
})
fs.writeFileSync('dist/THIRD-PARTY-LICENCES', [...new Set(licences)].sort().join('\n\n'))

const bytes = files.reduce((sum, { code }) => sum + code.length, 0)
// Not on stdout, where `npm pack` names its file.
console.error(`Built dist/ (${Math.round(bytes / 1000)} kB): the params command, the library and the preload.`)
