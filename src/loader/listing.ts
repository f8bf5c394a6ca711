// The rows of `params show`.

import { plainData } from '../formats/json/data'
import { mergeDocuments } from '../formats/merge'
import { type Path, startsWithPath } from '../formats/tree'
import { masked } from '../guesses/secrecy/mask'
import { isSecretUnder } from '../guesses/secrecy/names'
import { nameOf } from '../project/names'
import { mappedBindings, prefixedBindings } from '../sync/env-map'
import { catching, type ParamsError } from '../system/errors'
import { lazily } from '../system/lazily'
import { MAX_FILE_BYTES } from '../system/read'
import { childrenOf, isEnvName, type Position, topPositions } from './merged-tree'
import { secretIf, tooLargeTogether } from './resolved'
import type { Resolver } from './resolver'
import { parseEnvExpression, splitTemplate } from './template'

export interface ParameterRow {
  name: string
  value?: unknown
  source: string | undefined
  error?: string
  errorCode?: string
}

export interface VariableRow extends ParameterRow {
  /** Its `env(NAME)` parameter. */
  default?: unknown
  usedBy: string[]
}

const errorCells = ({ message, code }: ParamsError) => ({ error: message, errorCode: code })

/** One row for each leaf; a list is one value. */
export function parameterRows(resolver: Resolver, matches: (name: string) => boolean, reveal: boolean): ParameterRow[] {
  const leaves = (position: Position): Position[] =>
    position.node.kind === 'map' && position.node.entries.size > 0 ? childrenOf(position).flatMap(leaves) : [position]

  return topPositions(resolver.merged.parameters)
    .flatMap(leaves)
    .filter(({ path }) => matches(path.join('.')))
    .map((position) => {
      const valueAt = (): { value: unknown } => {
        const { value, shown } = resolver.resolve(position)
        return { value: reveal ? value : shown() }
      }
      const result = catching(valueAt, errorCells)
      if (resolver.resolvedCharacters > MAX_FILE_BYTES) throw tooLargeTogether()
      return { name: position.path.join('.'), ...result, source: resolver.lookup.sourcesOf(position)[0] }
    })
}

/** Each variable that a value, `env-map` or `env-prefix` reads, or that a .env file or the vault defines. */
export function variableRows(resolver: Resolver, matches: (name: string) => boolean, reveal: boolean): VariableRow[] {
  const { variables, parameters } = resolver.merged
  const users = variableUsers(resolver)
  const names = [...new Set([...users.keys(), ...variables.names()])].filter(matches).sort()
  return names.map((name) => {
    const usedBy = [...(users.get(name)?.names ?? [])]
    const shown = (value: unknown): unknown => (reveal ? value : shownVariable(resolver, name, value, users))
    const fallback = parameters.root.entries.get(`env(${name})`)?.value
    const isMarked = parameters.isMarkedSecret([`env(${name})`])
    const valueCells = (): Pick<VariableRow, 'value' | 'source'> => {
      const value = variables.valueOf(name)
      return { ...(value !== undefined && { value: shown(value) }), source: variables.placesOf(name)[0] }
    }
    return {
      name,
      ...(fallback && {
        default: shown(reveal ? plainData(fallback) : masked(plainData(fallback), [], () => secretIf(isMarked))),
      }),
      ...catching(valueCells, (error) => ({ ...errorCells(error), source: undefined })),
      usedBy,
    }
  })
}

/** A variable is also a secret where it feeds one. */
export function shownVariable(
  resolver: Resolver,
  name: string,
  value: unknown,
  users = variableUsers(resolver),
): unknown {
  const { parameters } = resolver.merged
  const { feedsSecret = false, paths = [] } = users.get(name) ?? {}
  const isSecret =
    feedsSecret || paths.some((path) => parameters.markOf(path) !== 'public' && isSecretUnder(path, value))
  return masked(value, [name], () => secretIf(isSecret) ?? resolver.markOfVariable(name))
}

interface Users {
  names: Set<string>
  paths: Path[]
  /** It is a secret whatever it holds. */
  feedsSecret: boolean
}

/** The variables that the values mention, with the names of those values. */
export function variableUsers({ merged }: Resolver): Map<string, Users> {
  const { parameters, sections, layers, variables } = merged
  const users = new Map<string, Users>()
  const note = (variable: string, name: string, path: Path, isSecret: boolean): void => {
    const known = users.get(variable) ?? { names: new Set(), paths: [], feedsSecret: false }
    users.set(variable, known)
    known.names.add(name)
    known.paths.push(path)
    known.feedsSecret ||= isSecret
  }
  const visit = (position: Position): void => {
    const { tree, path, node } = position
    childrenOf(position).forEach(visit)
    if (node.kind !== 'scalar' || typeof node.value !== 'string') return
    const shown = lazily(() => String(masked(node.value)))
    for (const piece of splitTemplate(node.value, () => true)) {
      const expression = typeof piece !== 'string' && isEnvName(piece.name) ? parseEnvExpression(piece.name) : undefined
      if (!expression || typeof piece === 'string') continue
      // As the password of a URL, a variable is a secret whatever it is called.
      const inUrl = !shown().includes(piece.name)
      note(expression.variable, path.join('.'), path, inUrl || tree.isMarkedSecret(path))
    }
  }
  for (const tree of [parameters, sections]) visit({ tree, path: [], node: tree.root })
  const marked = [...parameters.schema.annotated.values(), ...parameters.marks.annotated.values()].filter(
    ({ annotations }) => annotations.secret,
  )
  const holdsMark = (path: Path): boolean => marked.some((inner) => startsWithPath(inner.path, path))
  for (const { settings, local, dists } of layers.files) {
    const dist = mergeDocuments([...(local ? [local] : []), ...dists])
    const prefixed = prefixedBindings(settings, dist).filter(({ variable }) => variables.isSet(variable))
    for (const { variable, path } of [...mappedBindings({ settings, dist, local: local?.root }), ...prefixed]) {
      const own = path.slice(settings.base.length)
      note(variable, nameOf(settings, path), own, parameters.isMarkedSecret(own) || holdsMark(own))
    }
  }
  return users
}
