import fs from 'node:fs'
import path from 'node:path'
import { defineConfig } from 'rolldown'

fs.rmSync('dist', { recursive: true, force: true })

// Loading all of js-yaml would be a third of the hook's run time, so its event parser alone is built in.
// package.json pins the same version, which keeps `npm audit` truthful. Every other package is loaded where it is used.
const BUILT_IN = 'js-yaml'
const PARSER_REGIONS = /^src\/(?:common\/(?:snippet|exception)|parser\/(?:events|parser_scalar|parser))\.ts/
const PARSER_EXPORTS =
  'CHOMPING_MODE, COLLECTION_STYLE, EVENT_ID, SCALAR_STYLE, YAMLException, getScalarValue, parseEvents'

const yamlParserOnly = {
  name: 'yaml-parser-only',
  // Tree shaking cannot drop the schemas, which are built when the module loads.
  transform(code, id) {
    if (!id.endsWith('js-yaml.mjs')) return undefined
    const regions = code.split('//#region ').filter((region) => PARSER_REGIONS.test(region))
    if (regions.length !== 5) this.error('js-yaml has changed its layout; update PARSER_REGIONS.')
    return `${regions.map((region) => `//${region}`).join('')}\nexport { ${PARSER_EXPORTS} }`
  },
  generateBundle() {
    const source = fs.readFileSync(`node_modules/${BUILT_IN}/LICENSE`)
    this.emitFile({ type: 'asset', fileName: `LICENSE.${BUILT_IN}`, source })
  },
}

// CommonJS, because Node starts it markedly faster than an ES module. Each `import()` becomes a chunk of its own, and
// each entry is bundled apart, so that none is cut into more files for another's sake.
const bundle = (name, input) => ({
  input: { [name]: input },
  platform: 'node',
  external: (id) => id !== BUILT_IN && !id.startsWith('.') && !id.startsWith('src/') && !path.isAbsolute(id),
  plugins: [yamlParserOnly],
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    chunkFileNames: `${name}-parts/[name].js`,
    comments: false,
    minify: true,
  },
})

export default defineConfig([
  bundle('params', 'src/cli/params.ts'),
  bundle('index', 'src/index.ts'),
  bundle('register', 'src/register.ts'),
])
