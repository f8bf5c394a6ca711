/**
 * The text as one number, modulo a prime: it only has to notice a change. node:crypto would slow every start, and so
 * does a loop over the characters, which wakes V8's optimiser.
 */
export function checksum(text: string): string {
  return (BigInt(`0x1${Buffer.from(text).toString('hex')}`) % 2_654_435_761n).toString(36)
}
