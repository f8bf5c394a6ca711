// Not the URL class, which drops a default port, changes case, re-encodes the parts, and refuses the several hosts or
// the empty host of a database's URL.
const PARTS = /^([a-z][a-z\d+.-]*):\/\/([^/?#]*)(?:\/([^?#]*))?(?:\?([^#]*))?(?:#(.*))?$/is
const HOST_AND_PORT = /^(\[[^\]]*\]|[^:\s<>[\]]*)(?::(\d*))?$/

export interface Url {
  scheme: string
  /** Of several hosts, all but the last one's port, as in Symfony: `a:27017,b`. */
  host: string
  port: number | null
  user: string | null
  pass: string | null
  /** Without its first slash, which makes it a database's name. */
  path: string
  query: string | null
  fragment: string | null
}

/** What `@type url` accepts and `url:` takes apart. */
export function readUrl(text: string): Url | undefined {
  const [, scheme = '', authority, path = '', query = null, fragment = null] = PARTS.exec(text) ?? []
  if (authority === undefined) return undefined
  const at = authority.lastIndexOf('@')
  const hosts = authority.slice(at + 1)
  const each = hosts.split(',').map((host) => HOST_AND_PORT.exec(host))
  if (each.some((match) => !match || Number(match[2]) > 65535)) return undefined
  const port = each.at(-1)?.[2]
  const [, user, pass] = at < 0 ? [] : (/^([^:]*)(?::(.*))?$/s.exec(authority.slice(0, at)) ?? [])
  const host = port === undefined ? hosts : hosts.slice(0, -port.length - 1)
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
