const IMPORT_OF_CHUNK = /^const ([\w$]+) = (require\("\.[^"]+"\));$/gm
const EXPORT_AS_GETTER =
  /^Object\.defineProperty\(exports, (["'][\w$]+["']), \{\s+enumerable: true,\s+get: function ?\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);$/gm

/**
 * Makes each file of the package load another only when it first uses one of its exports, whatever kind of export that
 * is. `import()` cannot do that for synchronous callers. After the first use, the variable holds the real exports.
 *
 * A shared file has hundreds of exports, so they are plain properties, and not the getters that only an `export let`
 * would need.
 */
export const lazyImports = {
  name: 'lazy-imports',
  renderChunk: (code, { isEntry }) =>
    code
      .replace(IMPORT_OF_CHUNK, 'let $1 = new Proxy({}, { get: (_, exportName) => ($1 = $2)[exportName] });')
      .replace(EXPORT_AS_GETTER, (getter, name, variable) =>
        isEntry || code.includes(`\nlet ${variable}`) ? getter : `exports[${name}] = ${variable};`,
      ),
}
