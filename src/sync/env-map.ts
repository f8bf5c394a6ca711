import { afterEdits } from '../formats/editing/edit-tree'
import { formatOf } from '../formats/registry'
import { type Mapping, type Node, nodeAt, type Path, pathId, startsWithPath } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import { findName, nameOf, placeForName, variableNameOf } from '../project/names'
import type { Schema } from '../schema/schema'
import { readTyped } from '../schema/typed-text'

export interface Binding {
  path: Path
  variable: string
}

export interface EnvOverride extends Binding {
  value: Node
}

export interface EnvProblem extends Binding {
  problem: string
}

/** A variable's text as the value of its key, or in words why it does not fit that. */
export interface VariableValue {
  variable: string
  value?: Node
  problem?: string
}

export interface OverrideSources {
  settings: FileSettings
  schema: Schema
  /** Gives the names and the defaults. */
  dist: Mapping
  local: Mapping | undefined
  variable: (name: string) => string | undefined
  /** Makes a text literal, as `@secret` does. */
  isSecret?: (variable: string, path: Path) => boolean
}

/** What `env-map` and `env-prefix` take from the environment. No override lies inside another. */
export function envOverrides(sources: OverrideSources): { overrides: EnvOverride[]; problems: EnvProblem[] } {
  const { settings, schema, dist } = sources
  const textOf = ({ variable }: Binding): string | undefined => {
    const text = sources.variable(variable)
    return text === '' && !settings.envAllowEmpty ? undefined : text
  }
  const isSet = (binding: Binding): boolean => textOf(binding) !== undefined
  const mapped = mappedBindings(sources).filter(isSet)
  const prefixed = prefixedBindings(settings, dist).filter(
    (binding) => isSet(binding) && !mapped.some(({ path }) => startsWithPath(binding.path, path)),
  )

  const overrides = new Map<string, EnvOverride>()
  const problems: EnvProblem[] = []
  for (const binding of [...prefixed, ...mapped].sort((a, b) => a.path.length - b.path.length)) {
    const { path } = binding
    const annotations = {
      ...schema.at(path),
      ...(sources.isSecret?.(binding.variable, path) && { secret: true as const }),
    }
    const expectation = { hasOnlyText: formatOf(settings).hasOnlyText, annotations, distValue: nodeAt(dist, path) }
    const typed = readTyped(textOf(binding) ?? '', expectation)
    const outer = path.map((_, length) => overrides.get(pathId(path.slice(0, length)))).find(Boolean)
    if (typed.problem !== undefined) problems.push({ ...binding, problem: typed.problem })
    else if (!outer) overrides.set(pathId(path), { ...binding, value: typed.value })
    else if (outer.value.kind === 'map') {
      outer.value = afterEdits(outer.value, [{ kind: 'set', path: path.slice(outer.path.length), value: typed.value }])
    }
  }
  return { overrides: [...overrides.values()], problems }
}

/** Every variable that may set a key, whether or not it is set itself. */
export function bindingsOf(sources: Pick<OverrideSources, 'settings' | 'dist' | 'local'>): Binding[] {
  return [...mappedBindings(sources), ...prefixedBindings(sources.settings, sources.dist)]
}

export function mappedBindings({
  settings,
  dist,
  local,
}: Pick<OverrideSources, 'settings' | 'dist' | 'local'>): Binding[] {
  return settings.envMap.map(([name, variable]) => ({
    variable,
    path: findName(settings, dist, name) ?? findName(settings, local, name) ?? placeForName(settings, dist, name),
  }))
}

export function prefixedBindings(settings: FileSettings, dist: Mapping): Binding[] {
  const { envPrefix, parameterKeys, base } = settings
  if (envPrefix === undefined) return []
  const bindings: Binding[] = []
  const visit = (node: Node | undefined, path: Path): void => {
    if (node && path.length > base.length) {
      const name = nameOf(settings, path)
      // siteName answers to SITENAME and to SITE_NAME.
      const spellings = new Set([name, name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_')])
      for (const spelling of spellings) bindings.push({ path, variable: envPrefix + variableNameOf(spelling) })
    }
    if (node?.kind === 'map') for (const [key, { value }] of node.entries) visit(value, [...path, key])
  }
  for (const start of parameterKeys?.map((key) => [key]) ?? [[]]) visit(nodeAt(dist, start), start)
  return bindings
}
