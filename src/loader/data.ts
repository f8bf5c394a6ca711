import { splitsOf } from '../project/names'
import { isUtf8 } from '../system/node'

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  // Under jest, an imported module's objects are of another realm.
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** An own member of a map or an item of a list; undefined if there is none. */
export function memberOf(data: unknown, key: string): unknown {
  if (Array.isArray(data)) return /^\d+$/.test(key) ? data[Number(key)] : undefined
  return isPlainObject(data) && Object.hasOwn(data, key) ? data[key] : undefined
}

/** The keys that a name leads through: literal ones first, then dotted. */
export function keysInto(data: unknown, name: string): string[] | undefined {
  for (const [key, rest] of splitsOf(name)) {
    const member = memberOf(data, key)
    const deeper = member === undefined ? undefined : rest === undefined ? [] : keysInto(member, rest)
    if (deeper) return [key, ...deeper]
  }
  return undefined
}

/** Callers may change what they are given without changing what the next call returns. */
export function copyOf(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(copyOf)
  if (data instanceof Uint8Array) return Buffer.from(data)
  return isPlainObject(data)
    ? Object.fromEntries(Object.entries(data).map(([key, value]) => [key, copyOf(value)]))
    : data
}

export function textOrBytes(bytes: Buffer): string | Buffer {
  return isUtf8(bytes) ? bytes.toString() : bytes
}
