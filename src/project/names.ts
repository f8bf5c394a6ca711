import { prefixesOf } from '../formats/path-map'
import { childOf, leavesOf, type Node, nodeAt, type Parameter, type Path } from '../formats/tree'
import type { FileSettings } from './file-settings'

export type Scope = Pick<FileSettings, 'base' | 'parameterKeys'>

export function nameOf({ base }: Scope, path: Path): string {
  return (path[0] === base[0] && path.length > 1 ? path.slice(base.length) : path).join('.')
}

/** Where a name is in a file: first as a literal key, then as a dotted path. */
export function findName({ base, parameterKeys }: Scope, root: Node | undefined, name: string): Path | undefined {
  // With several top-level keys, a name may leave its own out.
  const starts = base.length > 0 ? [base] : [[], ...(parameterKeys ?? []).map((key) => [key])]
  for (const start of starts) {
    const rest = pathWithin(nodeAt(root, start), name)
    if (rest) return [...start, ...rest]
  }
  return undefined
}

/** The same for a name that may be new: it goes into the deepest map that it begins with. */
export function placeForName(scope: Scope, root: Node, name: string): Path {
  for (const [head, rest] of splitsOf(name)) {
    const path = findName(scope, root, head)
    if (path && rest === undefined) return path
    if (path && rest !== undefined && nodeAt(root, path)?.kind === 'map') return [...path, rest]
  }
  return [...scope.base, name]
}

/** Each way to read a name as a key and the rest of a dotted path, the longest key first. */
export function splitsOf(name: string): [key: string, rest: string | undefined][] {
  const splits: [string, string | undefined][] = [[name, undefined]]
  for (let dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1))
    splits.push([name.slice(0, dot), name.slice(dot + 1)])
  return splits
}

/** `db.host_name` is DB__HOST_NAME. */
export function variableNameOf(name: string): string {
  return name.replaceAll('.', '__').replace(/\W/g, '_').toUpperCase()
}

function pathWithin(node: Node | undefined, name: string): string[] | undefined {
  for (const [key, rest] of splitsOf(name)) {
    const child = childOf(node, key)
    const deeper = child && (rest === undefined ? [] : pathWithin(child.value, rest))
    if (deeper) return [key, ...deeper]
  }
  return undefined
}

/** Matches a name that is in the list, or fits one of its globs. */
export function nameMatcher(patterns: readonly string[]): (name: string) => boolean {
  const literal = new Set(patterns)
  const globs = patterns.filter((pattern) => /[*?[{]/.test(pattern))
  if (globs.length === 0) return (name) => literal.has(name)
  const picomatch = require('picomatch') as typeof import('picomatch')
  // Parentheses are text, as in env(NAME).
  const fits = picomatch(
    globs.map((glob) => glob.replace(/[()]/g, '\\$&')),
    { bash: true, dot: true, nonegate: true },
  )
  return (name) => literal.has(name) || fits(name)
}

/** Naming a map selects all that is in it. */
export function pathMatcher(settings: Scope, patterns: readonly string[]): (path: Path) => boolean {
  const matches = nameMatcher(patterns)
  return (path) =>
    prefixesOf(path)
      .slice(settings.base.length)
      .some((prefix) => matches(nameOf(settings, prefix)))
}

/** The leaves under the keys that hold a file's parameters. */
export function parametersIn({ parameterKeys }: Scope, root: Node): Parameter[] {
  return (parameterKeys?.map((key) => [key]) ?? [[]]).flatMap((path) => {
    const value = nodeAt(root, path)
    return value ? leavesOf({ path, value }) : []
  })
}

export function valueNamed(scope: Scope, root: Node, name: string): Node | undefined {
  const path = findName(scope, root, name)
  return path && nodeAt(root, path)
}
