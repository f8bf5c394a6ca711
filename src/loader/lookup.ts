import type { Mapping } from '../formats/tree'
import { spellingsOf } from '../project/environment-names'
import { splitsOf } from '../project/names'
import { booleanOf } from '../schema/value-types'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import type { Variables } from '../variables/variables'
import { keysInto } from './data'
import type { MergedProject } from './merged-project'
import { keysBelow, type MergedTree, type Position } from './merged-tree'
import { maskedWhen, type Resolved, resolvedData, resolvedMember } from './resolved'

/** What a name stands for; nothing is resolved until `resolve` is called. */
export interface Target {
  sources: () => string[]
  resolve: () => Resolved
}

interface Values {
  resolve: (position: Position) => Resolved
  keyOf: (position: Position) => Resolved | string
  envValue: (expression: string) => Resolved
}

export const BUILT_IN_TYPES = {
  'kernel.project_dir': 'string',
  'kernel.environment': 'string',
  'kernel.runtime_environment': 'string',
  'kernel.debug': 'boolean',
  'kernel.logs_dir': 'string',
  'kernel.cache_dir': 'string',
  'kernel.build_dir': 'string',
  'kernel.charset': 'string',
  'kernel.secret': 'string',
}

/** Finds what a name stands for: a literal key, a dotted path (also into a referenced value), or a built-in. */
export class Lookup {
  private readonly keysWithReferences = new Map<Mapping, string[]>()

  constructor(
    private readonly merged: MergedProject,
    private readonly values: Values,
  ) {}

  find(name: string, tree: MergedTree = this.merged.parameters): Target | undefined {
    return (
      this.findBelow({ tree, path: [], node: tree.root }, name) ??
      (tree === this.merged.parameters ? this.builtIn(name) : undefined)
    )
  }

  /** Every name that `find` knows without resolving anything. */
  names(tree: MergedTree = this.merged.parameters): string[] {
    const written = keysBelow({ tree, path: [], node: tree.root }).map(({ path }) => path.join('.'))
    return tree === this.merged.parameters ? [...written, ...Object.keys(BUILT_IN_TYPES)] : written
  }

  sourcesOf({ tree, path }: Position): string[] {
    const { variables } = this.merged
    const [name = ''] = path
    const fromDotenv = tree.dotenvValues.has(name) && !tree.overrideOf(path)
    const sources = fromDotenv ? variables.placesOf(name) : []
    return sources.length > 0 ? sources : tree.sourcesOf(path)
  }

  private findBelow(position: Position, name: string): Target | undefined {
    if (position.node.kind === 'scalar') {
      // The name goes on into whatever this value refers to.
      const whole =
        /^%[^%\s]+%$/.test(String(position.node.value)) || position.tree.schema.at(position.path).type
          ? this.values.resolve(position)
          : undefined
      const keys = whole && keysInto(whole.value, name)
      return keys && { sources: () => this.sourcesOf(position), resolve: () => resolvedMember(whole, keys) }
    }
    for (const [key, rest] of splitsOf(name)) {
      const child = this.child(position, key)
      if (child && rest === undefined)
        return { sources: () => this.sourcesOf(child), resolve: () => this.values.resolve(child) }
      const found = child && this.findBelow(child, rest ?? '')
      if (found) return found
    }
    return undefined
  }

  private child({ tree, path, node }: Position, key: string): Position | undefined {
    const at = (written: string): Position | undefined => {
      const value =
        node.kind === 'map'
          ? node.entries.get(written)?.value
          : node.kind === 'list' && /^(?:0|[1-9]\d*)$/.test(written)
            ? node.items[Number(written)]
            : undefined
      return value && { tree, path: [...path, written], node: value }
    }
    const direct = at(key)
    if (direct || node.kind !== 'map') return direct
    const candidates =
      this.keysWithReferences.get(node) ?? [...node.entries.keys()].filter((written) => written.includes('%'))
    // Resolving one of these keys may look a name up in this same map. The list is empty meanwhile, or that would never end.
    this.keysWithReferences.set(node, [])
    const hasKey = (position: Position | undefined) =>
      position && (this.values.keyOf(position) as Resolved).value === key
    const found = ifPossible(() => candidates.map(at).findLast(hasKey))
    this.keysWithReferences.set(node, candidates)
    return found
  }

  private builtIn(name: string): Target | undefined {
    if (!Object.hasOwn(BUILT_IN_TYPES, name)) return undefined
    const { variables, sections } = this.merged
    if (name !== 'kernel.secret')
      return { sources: () => ['built in'], resolve: () => resolvedData(kernelValue(name, variables)) }
    const written = this.find('framework.secret', sections)
    return {
      sources: written?.sources ?? (() => ['built in']),
      resolve: () => maskedWhen(written?.resolve() ?? this.values.envValue('env(APP_SECRET)'), () => true),
    }
  }
}

/** The built-in parameters are those of Symfony's kernel that follow from the project. `kernel.secret` is resolved like a parameter. */
function kernelValue(name: string, variables: Variables): string | boolean {
  const { environment, runtimeEnvironment } = variables
  const { root } = variables.files
  const folder = (variable: string, ...below: string[]): string | undefined => {
    const given = variables.valueOf(variable)
    return given ? path.resolve(root, given, ...below) : undefined
  }
  const cache = (): string => folder('APP_CACHE_DIR', environment) ?? path.join(root, 'var/cache', environment)
  switch (name) {
    case 'kernel.project_dir':
      return root
    case 'kernel.environment':
      return environment
    case 'kernel.runtime_environment':
      return runtimeEnvironment
    case 'kernel.debug':
      return booleanOf(variables.valueOf('APP_DEBUG') ?? '') ?? !spellingsOf(environment).includes('prod')
    case 'kernel.logs_dir':
      return folder('APP_LOG_DIR') ?? path.join(root, 'var/log')
    case 'kernel.cache_dir':
      return cache()
    case 'kernel.build_dir':
      return folder('APP_BUILD_DIR', environment) ?? cache()
    default:
      return 'UTF-8'
  }
}
