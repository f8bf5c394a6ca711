import { Suggester } from '../findings/suggest'
import { MAX_DEPTH, type Path, pathId, type Scalar, textOf } from '../formats/tree'
import { marksIn } from '../guesses/secrecy/marks'
import { type Mark, masked } from '../guesses/secrecy/mask'
import { isSecretName, isSecretUnder } from '../guesses/secrecy/names'
import { conform } from '../schema/annotations'
import { asksToGenerate, notGenerated } from '../schema/generated'
import { ENV_REFERENCE, isEnvReference } from '../schema/references'
import { Schema } from '../schema/schema'
import { type CauseAndFix, ParamsError, startingWith } from '../system/errors'
import { lazily } from '../system/lazily'
import { MAX_FILE_BYTES } from '../system/read'
import type { LoadOptions } from './api'
import { openApp } from './app'
import { memberOf } from './data'
import { type EnvContext, evaluateEnv } from './env-expression'
import { Lookup } from './lookup'
import { MergedProject } from './merged-project'
import { childrenOf, isEnvName, type Position } from './merged-tree'
import { readExtensions } from './modules'
import { NO_SUCH_CONSTANT } from './processors'
import {
  hidesSomething,
  isTooLarge,
  maskedWhen,
  type Resolved,
  type ResolveStep,
  resolvedData,
  resolvedList,
  resolvedMap,
  secretIf,
} from './resolved'
import { onlyEnvReferences, splitTemplate } from './template'
import { distHint, mayComeFromPhp, PHP_ONLY_ERRORS } from './unknown-names'

const MAX_CHAIN = 250

/** With `fromDist`, the dist files stand in for the local ones. */
export function openResolver(options: LoadOptions, fromDist = false): Resolver {
  return new Resolver(new MergedProject(openApp(options), { fromDist }), options)
}

/** Resolves references on demand, each value once. */
export class Resolver {
  readonly lookup: Lookup
  /** How many characters references have expanded to so far. Maps and lists are not counted again. */
  resolvedCharacters = 0
  private readonly results = new Map<string, Resolved>()
  private readonly active: (Position & { id: string })[] = []
  private readonly envResults = new Map<string, Resolved>()
  private readonly activeExpressions = new Set<string>()
  private readonly context: EnvContext
  private marksInCascade: ((path: Path) => Mark) | undefined
  private readonly suggester = lazily(() => new Suggester(this.lookup.names()))

  constructor(
    readonly merged: MergedProject,
    options: LoadOptions,
  ) {
    const { project, variables, parameters } = merged
    this.lookup = new Lookup(merged, this)
    this.context = {
      root: project.root,
      variables,
      // The module is run only once a value needs it.
      extensions: lazily(() => {
        const file = variables.settings.extensions
        const own = file === undefined ? {} : readExtensions(project.root, file)
        return {
          processors: { ...own.processors, ...options.processors },
          constants: { ...own.constants, ...options.constants },
        }
      }),
      markOfVariable: (name) => this.markOfVariable(name),
      defaultOf: (variable) =>
        parameters.root.entries.has(`env(${variable})`) ? this.follow(`env(${variable})`) : undefined,
      isDefined: (name) => this.lookup.find(name) !== undefined,
      follow: (name) => this.follow(name),
      interpolate: (text) => this.template(text, false, () => false),
      fail: (code, explanation) => this.fail(code, explanation),
    }
  }

  markOfVariable(name: string): Mark {
    const { variables, parameters } = this.merged
    this.marksInCascade ??= marksIn([new Schema(variables.cascade.documents)], variables.cascade.documents)
    const markOf = (each: string): Mark => {
      const marks = [parameters.markOf([each]), this.marksInCascade?.([each])]
      return marks.includes('public') && !parameters.isMarkedSecret([each]) ? 'public' : marks.find(Boolean)
    }
    return variables.isSecret(name, markOf) ? 'secret' : markOf(name)
  }

  resolve(position: Position): Resolved {
    const id = `${position.tree === this.merged.parameters ? 'parameter' : 'section'} ${pathId(position.path)}`
    const known = this.results.get(id)
    if (known) return known
    const isCircle = this.active.some((other) => other.id === id)
    this.active.push({ ...position, id })
    try {
      if (isCircle) throw this.fail('CIRCULAR_REFERENCE', ['refers to itself in a circle.', 'Break it.'])
      if (this.active.length > MAX_CHAIN)
        throw this.fail('LIMIT', [`ends a chain of references past the limit of ${MAX_CHAIN}.`, 'Shorten it.'], false)
      const resolved = this.checked(position, this.contentOf(position))
      this.results.set(id, resolved)
      if (resolved.steps.length > 0) this.resolvedCharacters += resolved.characters
      return resolved
    } finally {
      this.active.pop()
    }
  }

  /** The key under which the value appears in its map. */
  keyOf(position: Position): Resolved | string {
    const key = position.path.at(-1) ?? ''
    if (!key.includes('%') || this.merged.isLiteral(key)) return key
    this.active.push({ ...position, id: '' })
    try {
      return this.template(key, false, () => true)
    } finally {
      this.active.pop()
    }
  }

  private contentOf(position: Position): Resolved {
    const { tree, path, node } = position
    const override = tree.overrideOf(path)
    if (override?.error) throw override.error
    if (node.kind === 'list') return resolvedList(childrenOf(position).map((child) => this.resolve(child)))
    if (node.kind === 'map')
      return resolvedMap(childrenOf(position).map((child) => [this.keyOf(child), this.resolve(child)]))

    const isMarked = tree.isMarkedSecret(path)
    const markOf = (): Mark =>
      secretIf(override !== undefined && this.markOfVariable(override.variable) === 'secret') ?? tree.markOf(path)
    const [name = ''] = path
    const dotenvValue = tree.dotenvValues.get(name)
    if (dotenvValue) {
      const value = override ? node.value : (dotenvValue(name) ?? '')
      return {
        ...resolvedData(value, [], () => secretIf(this.markOfVariable(name) === 'secret') ?? markOf(), path),
        fromVariable: true,
      }
    }
    const fromVault = override !== undefined && this.merged.variables.isInVault(override.variable)
    if (asksToGenerate(textOf(node))) throw notGenerated(path.join('.'), tree.placesOf(path)[0])
    if (override ? override.isLiteral : this.merged.isLiteral(node))
      return { ...this.scalar(node, path, true, isMarked, markOf), fromVariable: isMarked }
    // Whoever sets a password in a variable does not know about references.
    const isPassword =
      isMarked || (override !== undefined && ([...path, override.variable].some(isSecretName) || markOf() === 'secret'))
    const isLiteral = fromVault || (isPassword && !isEnvReference(textOf(node)))
    if (isLiteral && !override && node.tag === undefined && ENV_REFERENCE.test(textOf(node))) {
      const resolved = this.template(onlyEnvReferences(textOf(node)), false, () => false)
      return { ...maskedWhen(resolved, () => true), fromVariable: true }
    }
    return this.scalar(node, path, isLiteral, isMarked, markOf)
  }

  private scalar(node: Scalar, path: Path, isLiteral: boolean, isMarked: boolean, markOf: () => Mark): Resolved {
    const value = node.tag === undefined ? node.value : this.valueOfTag(node)
    if (isLiteral || typeof value !== 'string' || value !== node.value || !value.includes('%')) {
      // A secret is text even if it was written as a bare number.
      const text = isMarked && typeof value === 'number' ? (node.spelling ?? String(value)) : value
      return { ...resolvedData(text, [], markOf, path), fromVariable: isLiteral }
    }
    const mayName = (name: string): boolean => String(masked(value, path, markOf)).includes(`%${name}%`)
    const resolved = this.template(value, true, mayName)
    return maskedWhen(
      resolved,
      () => markOf() === 'secret' || (markOf() !== 'public' && isSecretUnder(path, resolved.value)),
    )
  }

  /** A tag that means nothing here leaves the value as it is. */
  private valueOfTag({ tag, value }: Scalar): unknown {
    const text = String(value)
    if (tag === '!!binary') {
      if (/[^\s\w+/=]/.test(text)) throw this.fail('INVALID_VALUE', 'is tagged !!binary, but is not base64.')
      return Buffer.from(text, 'base64')
    }
    if (value === '' && tag !== '!!str')
      throw this.fail('INVALID_VALUE', ['is only a tag, since it starts with "!".', 'If it is text, quote it.'])
    if (tag === '!php/const') {
      const { constants } = this.context.extensions()
      if (Object.hasOwn(constants, text)) return constants[text]
      throw this.fail('UNKNOWN_CONSTANT', `${NO_SUCH_CONSTANT}.`)
    }
    const [, name, member = ''] = (tag === '!php/enum' && /^(.+)::(\w+)(?:->value)?$/.exec(text)) || []
    return (name ? memberOf(memberOf(this.context.extensions().constants, name), member) : undefined) ?? value
  }

  /** `mayName` says whether an error may show an unknown name, which could be a piece of a password. */
  private template(text: string, keepsType: boolean, mayName: (name: string) => boolean): Resolved {
    const pieces = splitTemplate(text, (name) => this.isUrlEscape(name))
    const steps: ResolveStep[] = []
    const targets: Resolved[] = []
    let value = ''
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        value += piece
        continue
      }
      const reference = isEnvName(piece.name) ? undefined : this.follow(piece.name, () => mayName(piece.name))
      const target = reference?.target ?? this.envValue(piece.name)
      steps.push(...(reference ? [reference] : target.steps))
      if (keepsType && pieces.length === 1) return { ...target, steps, parts: [] }
      if (typeof target.value === 'object' && !(target.value === null && target.fromVariable)) {
        const kind = target.value === null ? 'null' : 'not text or a number'
        throw this.fail('BAD_REFERENCE', [
          `puts %${piece.name}% inside a text, but that is ${kind}.`,
          'Give it a plain value.',
        ])
      }
      targets.push(target)
      value += String(target.value ?? '')
      if (value.length > MAX_FILE_BYTES) throw this.tooLarge()
    }
    return resolvedData(value, steps, () => secretIf(targets.some(hidesSomething)))
  }

  /** It looks out for circles itself, since the `resolve` processor can lead from one expression straight to another. */
  envValue(name: string): Resolved {
    const known = this.envResults.get(name)
    if (known) return known
    const { activeExpressions: active } = this
    if (active.has(name))
      throw this.fail('CIRCULAR_REFERENCE', [`uses %${name}%, which leads back to itself.`, 'Break the circle.'])
    if (active.size > MAX_DEPTH) throw this.tooLarge()
    active.add(name)
    try {
      const resolved = evaluateEnv(name, this.context)
      this.envResults.set(name, resolved)
      return resolved
    } finally {
      active.delete(name)
    }
  }

  /** `%db_hots%` starts with two hex digits too, so a near miss of a real name is not let through as text. */
  private isUrlEscape(name: string): boolean {
    if (this.lookup.find(name)) return false
    return !/^[a-z][\w.-]{5,}$/i.test(name) || this.suggester().didYouMean(name) === ''
  }

  private follow(name: string, mayName = (): boolean => true): ResolveStep {
    const target = this.lookup.find(name)
    if (target) return { kind: 'reference', name, sources: target.sources, target: target.resolve() }
    const hint = this.suggester().didYouMean(name)
    const isNamed = mayName()
    const what = isNamed ? `"${name}", which is not defined` : 'a name that is not defined'
    if (!hint && isNamed && mayComeFromPhp(this.merged, name) && !distHint(this.merged, name)) {
      const error = this.fail('UNKNOWN_PARAMETER', [
        `refers to "${name}", which is not defined here; Symfony or a bundle may define it.`,
        'If your Node code needs it, define it.',
      ])
      PHP_ONLY_ERRORS.add(error)
      throw error
    }
    throw this.fail('UNKNOWN_PARAMETER', [
      `refers to ${what}.`,
      hint.trim() || 'Define it, write a plain percent sign as %%, or mark the parameter @secret.',
    ])
  }

  private checked({ tree, path }: Position, resolved: Resolved): Resolved {
    if (isTooLarge(resolved)) throw this.tooLarge()
    if (tree.schema.annotated.size === 0) return resolved
    if (!tree.schema.annotated.has(pathId(path)) && !tree.schema.at(path).required) return resolved
    const verdict = conform(resolved.value, tree.schema.at(path), resolved.fromVariable === true)
    if (verdict.problem !== undefined) throw this.fail('INVALID_VALUE', `${verdict.problem}.`)
    return verdict.value === resolved.value
      ? resolved
      : resolvedData(verdict.value, resolved.steps, () => secretIf(hidesSomething(resolved)))
  }

  private tooLarge(): ParamsError {
    return this.fail('LIMIT', [
      'expands past the limit of 16 MB, 1,000,000 values or 100 levels.',
      'Use fewer references.',
    ])
  }

  /** An error at the value being resolved, with the references that led to it. */
  private fail(code: string, explanation: CauseAndFix, withChain = true): ParamsError {
    const links = this.active.filter(({ node }, index) => node.kind === 'scalar' || index === this.active.length - 1)
    const names = links.map(({ path }) => path.join('.'))
    const last = links.at(-1)
    const chain = withChain && names.length > 1 ? ` (${names.join(' -> ')})` : ''
    const variable = last?.tree.overrideOf(last.path)?.variable
    const origin = variable === undefined ? '' : `, set by ${variable},`
    return new ParamsError(
      code,
      startingWith(`"${names.at(-1) ?? 'kernel.secret'}"${chain}${origin} `, explanation),
      last?.tree.placesOf(last.path)[0],
    )
  }
}
