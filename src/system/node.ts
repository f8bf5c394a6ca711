// Node's own modules, without `require`: an app's bundler cannot keep that working in ES module output, and the wrapper
// that ours puts around a default import copies every property at start-up.

export const fs = process.getBuiltinModule('node:fs')
export const path = process.getBuiltinModule('node:path')
export const { isUtf8 } = process.getBuiltinModule('node:buffer')

/** Loads a module at run time, as seen from a file, where no bundler follows. */
export function requireFrom(file: string, name: string): unknown {
  return process.getBuiltinModule('node:module').createRequire(file)(name)
}

/** node:crypto is loaded only when a secret is really made. */
export function randomBytes(count: number): Buffer {
  return process.getBuiltinModule('node:crypto').randomBytes(count)
}

export function randomHex(bytes: number): string {
  return randomBytes(bytes).toString('hex')
}
