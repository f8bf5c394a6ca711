import type { Mapping } from '../formats/tree'
import { spellingsOf } from '../project/environment-names'
import { splitsOf } from '../project/names'
import { booleanOf } from '../schema/value-types'
import { formatPlace, ifPossible } from '../system/errors'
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

/** The parameters of Symfony's kernel that follow from the project. */
const KERNEL: Record<string, (variables: Variables) => string | boolean> = {
  'kernel.project_dir': ({ files }) => files.root,
  'kernel.environment': ({ environment }) => environment,
  'kernel.runtime_environment': ({ runtimeEnvironment }) => runtimeEnvironment,
  'kernel.debug': (variables) =>
    booleanOf(variables.valueOf('APP_DEBUG') ?? '') ?? !spellingsOf(variables.environment).includes('prod'),
  'kernel.logs_dir': (variables) => folderIn(variables, 'APP_LOG_DIR') ?? path.join(variables.files.root, 'var/log'),
  'kernel.cache_dir': cacheFolder,
  'kernel.build_dir': (variables) =>
    folderIn(variables, 'APP_BUILD_DIR', variables.environment) ?? cacheFolder(variables),
  'kernel.charset': () => 'UTF-8',
}

/** `kernel.secret` is resolved like a parameter. */
export const BUILT_IN_NAMES = [...Object.keys(KERNEL), 'kernel.secret']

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
    return tree === this.merged.parameters ? [...written, ...BUILT_IN_NAMES] : written
  }

  sourcesOf({ tree, path }: Position): string[] {
    const [name = ''] = path
    const override = tree.overrideOf(path)
    const ofVariable = tree.dotenvValues.has(name) && !override ? this.merged.variables.placesOf(name) : []
    if (ofVariable.length > 0) return ofVariable
    const files = tree.placesOf(path).map(({ file, line }) => formatPlace({ file, line }))
    return [...new Set(override ? [`variable ${override.variable}`, ...files] : files)]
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
    if (!BUILT_IN_NAMES.includes(name)) return undefined
    const { variables, sections } = this.merged
    const valueIn = KERNEL[name]
    if (valueIn) return { sources: () => ['built in'], resolve: () => resolvedData(valueIn(variables)) }
    const written = this.find('framework.secret', sections)
    return {
      sources: written?.sources ?? (() => ['built in']),
      resolve: () => maskedWhen(written?.resolve() ?? this.values.envValue('env(APP_SECRET)'), () => true),
    }
  }
}

function folderIn(variables: Variables, name: string, below = ''): string | undefined {
  const given = variables.valueOf(name)
  return given ? path.resolve(variables.files.root, given, below) : undefined
}

function cacheFolder(variables: Variables): string {
  const { environment, files } = variables
  return folderIn(variables, 'APP_CACHE_DIR', environment) ?? path.join(files.root, 'var/cache', environment)
}
