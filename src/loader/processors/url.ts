import type { Url } from '../../schema/url'
import { readUrl } from '../../schema/url'
import { ProcessorError } from './fault'

const MAX_BRACKETS = 32

export function parseUrl(text: string): Url {
  const url = readUrl(text.trim())
  // `a://x,b://y` would come apart into nonsense.
  if (url && !(url.host.includes(',') && url.port === null && url.path.startsWith('/'))) return url
  throw new ProcessorError('needs a URL such as scheme://host:port/path')
}

export function urlEncode(text: string | Uint8Array): string {
  const escaped = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
  return Buffer.from(text)
    .toString('latin1')
    .replace(/[^\w.~-]/g, escaped)
}

/** The query of a URL, or a bare query, with PHP's `list[]=` and `map[key]=`. */
export function parseQuery(text: string): unknown {
  const hasQuery = /^[^=&]*\?/.test(text) || /^[a-z][a-z\d+.-]*:\/\//i.test(text)
  const query = hasQuery ? (/\?([^#]*)/.exec(text)?.[1] ?? '') : text
  const root: Tree = new Map()
  for (const [name, value] of new URLSearchParams(query)) {
    const [, head = name, brackets = ''] = /^([^[]+)((?:\[[^[\]]*\])+)$/.exec(name) ?? []
    const keys = [head, ...Array.from(brackets.matchAll(/\[(.*?)\]/g), ([, key = '']) => key)]
    if (keys.length > MAX_BRACKETS) throw new ProcessorError(`takes at most ${MAX_BRACKETS} levels of brackets`)
    put(root, keys, value)
  }
  return Object.fromEntries(Array.from(root, ([key, value]) => [key, toData(value)]))
}

interface Tree extends Map<string, Tree | string> {}

function put(tree: Tree, [written = '', ...rest]: readonly string[], value: string): void {
  const key = written || String(tree.size)
  const present = tree.get(key)
  const child = rest.length === 0 ? value : present instanceof Map ? present : new Map()
  tree.set(key, child)
  if (typeof child !== 'string') put(child, rest, value)
}

function toData(value: Tree | string): unknown {
  if (typeof value === 'string') return value
  const pairs = Array.from(value, ([key, member]) => [key, toData(member)] as const)
  return pairs.every(([key], index) => key === String(index))
    ? pairs.map(([, member]) => member)
    : Object.fromEntries(pairs)
}
