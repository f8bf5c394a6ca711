import { booleanOf, conform } from '../formats/conform'
import { isSecretName, maskCredentials } from '../formats/masking'
import { didYouMean } from '../formats/suggest'
import { type Mapping, type Node, type Path, pathId, type Scalar } from '../formats/tree'
import { spellingsOf } from '../project/environment'
import { splitsOf } from '../project/names'
import { ParamsError } from '../system/errors'
import { MAX_FILE_BYTES } from '../system/read'
import type { LoadOptions } from './api'
import type { Configuration } from './configuration'
import { keysInto } from './data'
import { type EnvHost, evaluateEnv } from './env-expression'
import {
  guarded,
  hidesSomething,
  isTooLarge,
  type Resolved,
  resolvedData,
  resolvedList,
  resolvedMap,
  resolvedMember,
  type Step,
} from './resolved'
import type { Space } from './space'
import { taggedValue } from './tags'
import { isEnvName, splitTemplate } from './template'

/** A node, and the way to it. */
export interface Spot {
  space: Space
  path: Path
  node: Node
}

/** What a name stands for; nothing is resolved until `resolve` is called. */
export interface Target {
  sources: () => string[]
  resolve: () => Resolved
}

const MAX_CHAIN = 250
export const BUILT_IN_TYPES = {
  'kernel.project_dir': 'string',
  'kernel.environment': 'string',
  'kernel.debug': 'boolean',
}

export function childrenOf({ space, path, node }: Spot): Spot[] {
  if (node.kind === 'scalar') return []
  const children =
    node.kind === 'list'
      ? node.items.map((item, index) => [String(index), item] as const)
      : Array.from(node.entries, ([key, { value }]) => [key, value] as const)
  return children.map(([key, child]) => ({ space, path: [...path, key], node: child }))
}

/** Resolves references on demand, each value once. */
export class Resolver {
  private readonly results = new Map<Space, Map<string, Resolved>>()
  private readonly active: (Spot & { id: string })[] = []
  private readonly keysWithReferences = new Map<Mapping, string[]>()
  private readonly host: EnvHost

  constructor(
    readonly configuration: Configuration,
    private readonly options: LoadOptions,
  ) {
    const { project, variables, parameters } = configuration
    this.host = {
      root: project.root,
      variables,
      options,
      isSecretVariable: (name) => variables.isSecret(name, (each) => parameters.isMarkedSecret([each])),
      defaultOf: (variable) =>
        parameters.root.entries.has(`env(${variable})`) ? this.follow(`env(${variable})`, true) : undefined,
      follow: (name) => this.follow(name, true),
      interpolate: (text) => this.template(text, false, () => false),
      fail: (code, explanation) => this.fail(code, explanation),
    }
  }

  isSecretVariable(name: string): boolean {
    return this.host.isSecretVariable(name)
  }

  find(name: string, space: Space = this.configuration.parameters): Target | undefined {
    return (
      this.findBelow({ space, path: [], node: space.root }, name) ??
      (space === this.configuration.parameters ? this.builtIn(name) : undefined)
    )
  }

  /** Every name that `find` knows without resolving anything. */
  names(space: Space = this.configuration.parameters): string[] {
    const below = (spot: Spot): string[] =>
      (spot.node.kind === 'map' ? childrenOf(spot) : []).flatMap((child) => [child.path.join('.'), ...below(child)])
    return [
      ...below({ space, path: [], node: space.root }),
      ...(space === this.configuration.parameters ? Object.keys(BUILT_IN_TYPES) : []),
    ]
  }

  resolve(spot: Spot): Resolved {
    const id = pathId(spot.path)
    const results = this.results.get(spot.space) ?? new Map<string, Resolved>()
    this.results.set(spot.space, results)
    const known = results.get(id)
    if (known) return known
    const isCircle = this.active.some((other) => other.id === id && other.space === spot.space)
    this.active.push({ ...spot, id })
    try {
      if (isCircle) throw this.fail('CIRCULAR_REFERENCE', 'refers to itself in a circle. Break it.')
      if (this.active.length > MAX_CHAIN)
        throw this.fail('LIMIT', `ends a chain of references past the limit of ${MAX_CHAIN}. Shorten it.`, false)
      const resolved = this.checked(spot, this.contentOf(spot))
      results.set(id, resolved)
      return resolved
    } finally {
      this.active.pop()
    }
  }

  /** The key under which the value appears in its map. */
  keyOf(spot: Spot): Resolved | string {
    const key = spot.path.at(-1) ?? ''
    if (!key.includes('%')) return key
    this.active.push({ ...spot, id: '' })
    try {
      return this.template(key, false, () => true)
    } finally {
      this.active.pop()
    }
  }

  sourcesOf({ space, path }: Spot): string[] {
    const { layers, variables } = this.configuration
    const [name = ''] = path
    const fromDotenv =
      layers.dotenvValues.has(name) && space === this.configuration.parameters && !space.overrideOf(path)
    const sources = fromDotenv ? variables.sourcesOf(name) : []
    return sources.length > 0 ? sources : space.sourcesOf(path)
  }

  private contentOf(spot: Spot): Resolved {
    const { space, path, node } = spot
    const override = space.overrideOf(path)
    if (override?.error) throw override.error
    if (node.kind === 'list') return resolvedList(childrenOf(spot).map((child) => this.resolve(child)))
    if (node.kind === 'map')
      return resolvedMap(childrenOf(spot).map((child) => [this.keyOf(child), this.resolve(child)]))

    const isMarked = space.isMarkedSecret(path)
    const isSecret = (): boolean =>
      isMarked || path.some(isSecretName) || (override !== undefined && this.isSecretVariable(override.variable))
    const [name = ''] = path
    const dotenvValue =
      space === this.configuration.parameters ? this.configuration.layers.dotenvValues.get(name) : undefined
    if (dotenvValue) {
      const value = override ? node.value : dotenvValue()
      return { ...resolvedData(value, [], () => isSecret() || this.isSecretVariable(name)), fromVariable: true }
    }
    const fromVault = override !== undefined && this.configuration.variables.isInVault(override.variable)
    return this.scalar(
      node,
      fromVault || (isMarked && !/^%env\([^%\s]+\)%$/.test(String(node.value))),
      isMarked,
      isSecret,
    )
  }

  private scalar(node: Scalar, isLiteral: boolean, isMarked: boolean, isSecret: () => boolean): Resolved {
    const value = node.tag === undefined ? node.value : taggedValue(node, this.options.constants ?? {}, this.host.fail)
    if (isLiteral || typeof value !== 'string' || value !== node.value || !value.includes('%')) {
      // A secret is text even if it was written as a bare number.
      const text = isMarked && typeof value === 'number' ? (node.spelling ?? String(value)) : value
      return { ...resolvedData(text, [], isSecret), fromVariable: isLiteral }
    }
    const mayName = (name: string): boolean => !isSecret() && maskCredentials(value).includes(`%${name}%`)
    return guarded(this.template(value, true, mayName), isSecret)
  }

  /** `mayName` says whether an error may show an unknown name, which could be a piece of a password. */
  private template(text: string, keepsType: boolean, mayName: (name: string) => boolean): Resolved {
    const pieces = splitTemplate(text, (name) => this.isUrlEscape(name))
    const steps: Step[] = []
    const targets: Resolved[] = []
    let value = ''
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        value += piece
        continue
      }
      const reference = isEnvName(piece.name) ? undefined : this.follow(piece.name, () => mayName(piece.name))
      const target = reference?.target ?? evaluateEnv(piece.name, this.host)
      steps.push(...(reference ? [reference] : target.steps))
      if (keepsType && pieces.length === 1) return { ...target, steps, parts: [] }
      if (typeof target.value === 'object' && !(target.value === null && target.fromVariable)) {
        const kind = target.value === null ? 'null' : 'not text or a number'
        throw this.fail(
          'BAD_REFERENCE',
          `puts %${piece.name}% inside a text, but that is ${kind}. Give it a plain value.`,
        )
      }
      targets.push(target)
      value += String(target.value ?? '')
      if (value.length > MAX_FILE_BYTES) throw this.tooLarge()
    }
    return resolvedData(value, steps, () => targets.some(hidesSomething))
  }

  /** `%db_hots%` starts with two hex digits too, so a near miss of a real name is not let through as text. */
  private isUrlEscape(name: string): boolean {
    if (this.find(name)) return false
    return !/^[a-z][\w.-]{5,}$/i.test(name) || didYouMean(name, this.names()) === ''
  }

  private follow(name: string, mayName: true | (() => boolean)): Step {
    const target = this.find(name)
    if (target) return { kind: 'reference', name, sources: target.sources, target: target.resolve() }
    const hint = didYouMean(name, this.names())
    const what = mayName === true || mayName() ? `"${name}", which is not defined` : 'a name that is not defined'
    throw this.fail(
      'UNKNOWN_PARAMETER',
      `refers to ${what}.${hint || ' Define it, or write a plain percent sign as %%.'}`,
    )
  }

  private checked({ space, path }: Spot, resolved: Resolved): Resolved {
    if (isTooLarge(resolved)) throw this.tooLarge()
    if (!space.schema.annotated.has(pathId(path)) && !space.schema.at(path).required) return resolved
    const verdict = conform(resolved.value, space.schema.at(path), resolved.fromVariable === true)
    if (verdict.problem !== undefined) throw this.fail('INVALID_VALUE', `${verdict.problem}.`)
    return verdict.value === resolved.value
      ? resolved
      : resolvedData(verdict.value, resolved.steps, () => hidesSomething(resolved))
  }

  private findBelow(spot: Spot, name: string): Target | undefined {
    if (spot.node.kind === 'scalar') {
      // The name goes on into whatever this value refers to.
      const whole =
        /^%[^%\s]+%$/.test(String(spot.node.value)) || spot.space.schema.at(spot.path).type
          ? this.resolve(spot)
          : undefined
      const keys = whole && keysInto(whole.value, name)
      return keys && { sources: () => this.sourcesOf(spot), resolve: () => resolvedMember(whole, keys) }
    }
    for (const [key, rest] of splitsOf(name)) {
      const child = this.child(spot, key)
      if (child && rest === undefined)
        return { sources: () => this.sourcesOf(child), resolve: () => this.resolve(child) }
      const found = child && this.findBelow(child, rest ?? '')
      if (found) return found
    }
    return undefined
  }

  private child({ space, path, node }: Spot, key: string): Spot | undefined {
    const at = (written: string): Spot | undefined => {
      const value =
        node.kind === 'map'
          ? node.entries.get(written)?.value
          : node.kind === 'list' && /^(?:0|[1-9]\d*)$/.test(written)
            ? node.items[Number(written)]
            : undefined
      return value && { space, path: [...path, written], node: value }
    }
    const direct = at(key)
    if (direct || node.kind !== 'map') return direct
    const candidates =
      this.keysWithReferences.get(node) ?? [...node.entries.keys()].filter((written) => written.includes('%'))
    // Hidden meanwhile, since resolving one of these keys looks names up in this very map.
    this.keysWithReferences.set(node, [])
    try {
      return candidates.map(at).findLast((spot) => spot && (this.keyOf(spot) as Resolved).value === key)
    } catch (error) {
      if (error instanceof ParamsError) return undefined
      throw error
    } finally {
      this.keysWithReferences.set(node, candidates)
    }
  }

  private builtIn(name: string): Target | undefined {
    if (!Object.hasOwn(BUILT_IN_TYPES, name)) return undefined
    const { project, variables } = this.configuration
    const value = (): unknown => {
      if (name !== 'kernel.debug') return name === 'kernel.project_dir' ? project.root : variables.environment
      return booleanOf(variables.valueOf('APP_DEBUG') ?? '') ?? !spellingsOf(variables.environment).includes('prod')
    }
    return { sources: () => ['built in'], resolve: () => resolvedData(value()) }
  }

  private tooLarge(): ParamsError {
    return this.fail('LIMIT', 'expands past the limit of 16 MB, 1,000,000 values or 100 levels. Use fewer references.')
  }

  /** An error at the value being resolved, with the references that led to it. */
  private fail(code: string, explanation: string, withChain = true): ParamsError {
    const links = this.active.filter(({ node }, index) => node.kind === 'scalar' || index === this.active.length - 1)
    const names = links.map(({ path }) => path.join('.'))
    const last = links.at(-1)
    const chain = withChain && names.length > 1 ? ` (${names.join(' -> ')})` : ''
    return new ParamsError(code, `"${names.at(-1)}"${chain} ${explanation}`, last?.space.placesOf(last.path)[0])
  }
}
