import { Fault } from './fault'

// Not the URL class, which drops a default port, changes case and re-encodes the parts.
const URL_PARTS = /^([a-z][a-z\d+.-]*):\/\/([^/?#]*)(?:\/([^?#]*))?(?:\?([^#]*))?(?:#(.*))?$/is
const HOST_AND_PORT = /^(\[[^\]]*\]|[^:\s]*)(?::(\d*))?$/
const MAX_BRACKETS = 32

/** As in Symfony, the path loses its first slash, which makes it a database's name. */
export function parseUrl(text: string): Record<string, string | number | null> {
  const [, scheme = '', authority, path = '', query = null, fragment = null] = URL_PARTS.exec(text.trim()) ?? []
  const at = authority?.lastIndexOf('@') ?? -1
  const [, host, port] = (authority !== undefined && HOST_AND_PORT.exec(authority.slice(at + 1))) || []
  if (host === undefined || Number(port) > 65535) throw new Fault('needs a URL such as scheme://host:port/path')
  const userInfo = at < 0 ? undefined : authority?.slice(0, at)
  const [, user, pass] = userInfo === undefined ? [] : (/^([^:]*)(?::(.*))?$/s.exec(userInfo) ?? [])
  return {
    scheme,
    host,
    port: port ? Number(port) : null,
    user: decoded(user),
    pass: decoded(pass),
    path,
    query,
    fragment,
  }
}

function decoded(text: string | undefined): string | null {
  if (text === undefined) return null
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString())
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
    if (keys.length > MAX_BRACKETS) throw new Fault(`takes at most ${MAX_BRACKETS} levels of brackets`)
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
