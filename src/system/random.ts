/** node:crypto is loaded only when a secret is really made. */
export function randomBytes(count: number): Buffer {
  return process.getBuiltinModule('node:crypto').randomBytes(count)
}

export function randomHex(bytes: number): string {
  return randomBytes(bytes).toString('hex')
}
