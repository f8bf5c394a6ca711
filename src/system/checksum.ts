/**
 * The text as one number, modulo a prime: it only has to notice a change. node:crypto would slow every start, and so
 * does a loop over the characters, which wakes V8's optimiser.
 */
export function checksum(text: string): string {
  return ofHex(Buffer.from(text).toString('hex'))
}

/** The same for many short texts, which are encoded in one go where they are ASCII. */
export function checksums(texts: readonly string[]): string[] {
  const all = texts.join('')
  const hex = Buffer.from(all).toString('hex')
  if (hex.length !== 2 * all.length) return texts.map(checksum)
  let end = 0
  return texts.map(({ length }) => {
    end += 2 * length
    return ofHex(hex.slice(end - 2 * length, end))
  })
}

function ofHex(hex: string): string {
  return (BigInt(`0x1${hex}`) % 2_654_435_761n).toString(36)
}
