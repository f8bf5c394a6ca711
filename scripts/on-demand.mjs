import fs from 'node:fs'
import path from 'node:path'

const STAND_IN = '\0on-demand:'

/**
 * Each listed module becomes a file of its own, which is loaded at the first call of one of its functions; `import()`
 * cannot do that for synchronous callers. Its importers get a stand-in, so it can export only functions and classes.
 */
export function onDemand(modules, folder) {
  const files = new Map(modules.map((name) => [path.resolve(`src/${name}.ts`), `${name.replaceAll('/', '-')}.js`]))
  return {
    name: 'on-demand',
    async resolveId(source, importer, { kind }) {
      if (importer?.startsWith(STAND_IN)) return { id: source, external: true }
      const id = importer && kind === 'import-statement' ? (await this.resolve(source, importer))?.id : undefined
      return files.has(id) ? STAND_IN + id : undefined
    },
    load(standIn) {
      if (!standIn.startsWith(STAND_IN)) return undefined
      const id = standIn.slice(STAND_IN.length)
      this.emitFile({ type: 'chunk', id, fileName: `${folder}/${files.get(id)}`, preserveSignature: 'allow-extension' })
      const exported = fs.readFileSync(id, 'utf8').matchAll(/^export (function|class) (\w+)/gm)
      const forward = ([, kind, name]) =>
        `export function ${name}(...args) { return ${kind === 'class' ? 'new ' : ''}(real().${name})(...args) }`
      const code = [
        `let loaded; const real = () => (loaded ??= require('./${files.get(id)}'))`,
        ...Array.from(exported, forward),
      ]
      return { code: code.join('\n'), moduleType: 'js' }
    },
  }
}
