import { defineConfig } from 'rolldown'

// CommonJS, because Node starts it markedly faster than an ES module. Each `import()` becomes a chunk of its own.
export default defineConfig({
  input: { index: 'src/index.ts', params: 'src/cli/params.ts' },
  platform: 'node',
  external: /^[^./](?!rc\/|:[\\/])/,
  output: { dir: 'dist', cleanDir: true, format: 'cjs', strict: true, chunkFileNames: 'chunks/[name].js' },
})
