const IMPORT_OF_CHUNK = /^const ([\w$]+) = (require\("\.[^"]+"\));$/gm

/**
 * Makes each file of the package load another only when it first uses one of its exports, whatever kind of export that
 * is. `import()` cannot do that for synchronous callers. After the first use, the variable holds the real exports.
 */
export const lazyImports = {
  name: 'lazy-imports',
  renderChunk: (code) =>
    code.replace(IMPORT_OF_CHUNK, 'let $1 = new Proxy({}, { get: (_, exportName) => ($1 = $2)[exportName] });'),
}
