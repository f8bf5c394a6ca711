import fs from 'node:fs'
import path from 'node:path'

const STAND_IN = '\0on-demand:'

/**
 * Start-up time is mostly V8 scanning code that never runs, plus a toll for each file. So the listed modules become
 * files of their own, loaded at the first call of one of their functions (`import()` cannot do that for synchronous
 * callers), and all else that `roots` need becomes one file. A listed module can export only functions and classes.
 */
export function onDemand(bundle, { roots, modules }) {
  const absolute = (name) => path.resolve(`src/${name}.ts`)
  const files = new Map(modules.map((name) => [absolute(name), `${bundle}-${name.replaceAll('/', '-')}.js`]))
  const core = new Set()
  const plugin = {
    name: 'on-demand',
    async resolveId(source, importer, { kind }) {
      if (importer?.startsWith(STAND_IN)) return { id: source, external: true }
      const id = importer && kind === 'import-statement' ? (await this.resolve(source, importer))?.id : undefined
      return files.has(id) ? STAND_IN + id : undefined
    },
    load(standIn) {
      if (!standIn.startsWith(STAND_IN)) return undefined
      const id = standIn.slice(STAND_IN.length)
      this.emitFile({ type: 'chunk', id, fileName: files.get(id), preserveSignature: 'allow-extension' })
      const exported = fs.readFileSync(id, 'utf8').matchAll(/^export (function|class) (\w+)/gm)
      const forward = ([, kind, name]) =>
        `export function ${name}(...args) { return ${kind === 'class' ? 'new ' : ''}(real().${name})(...args) }`
      const code = [
        `let loaded; const real = () => (loaded ??= require('./${files.get(id)}'))`,
        ...Array.from(exported, forward),
      ]
      return { code: code.join('\n'), moduleType: 'js' }
    },
    buildEnd() {
      for (const root of roots) core.add(absolute(root))
      for (const id of core) for (const imported of this.getModuleInfo(id)?.importedIds ?? []) core.add(imported)
    },
  }
  return { plugin, isCore: (id) => core.has(id) }
}
