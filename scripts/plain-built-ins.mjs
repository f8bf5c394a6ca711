const PREFIX = '\0built-in:'

/** `import fs from 'node:fs'` becomes a bare require, without the interop wrapper that copies every property. */
export const plainBuiltIns = {
  name: 'plain-built-ins',
  resolveId(source, _, { kind }) {
    if (!source.startsWith('node:')) return undefined
    const hasDefaultImports = /^node:(?:fs|path|os|tty|readline)$/.test(source) && kind === 'import-statement'
    return hasDefaultImports ? PREFIX + source : { id: source, external: true }
  },
  load: (id) =>
    id.startsWith(PREFIX) ? `export default /* @__PURE__ */ require('${id.slice(PREFIX.length)}')` : undefined,
}
