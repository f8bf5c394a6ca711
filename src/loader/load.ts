import { errorOf, type Finding } from '../findings/finding'
import { didYouMean } from '../findings/suggest'
import { plainData } from '../formats/json/data'
import { enabledBundles } from '../project/bundles'
import { noParametersHere } from '../project/nothing-found'
import { attempt, ParamsError, throwIfAny } from '../system/errors'
import { warningsAtStart } from '../variables/findings'
import { warnInProcess, warnOfCodePages } from '../variables/process-warnings'
import type { Explanation, LoadOptions, Parameters } from './api'
import { copyOf } from './data'
import { distHint } from './dist-hint'
import { topPositions, unresolvedValues } from './every-value'
import { explanationOf, explanationOfVariable } from './explain'
import type { Target } from './lookup'
import type { MergedTree } from './merged-tree'
import { openCheckedResolver, openResolver } from './open-resolver'
import { isTooLarge, type Resolved, resolvedList, tooLargeTogether } from './resolved'
import type { Resolver } from './resolver'
import { isEnvName } from './template'

/** Reads the project's parameters. Files are read now; references, variables and secrets when a value needs them. */
export function load(options: LoadOptions = {}): Parameters {
  return new LoadedParameters(openCheckedResolver(options), options.cwd === undefined) as Parameters
}

/** For the commands that look at one value, which have to work while another is out of step. */
export function loadUnchecked(options: LoadOptions): Parameters {
  return new LoadedParameters(openResolver(options), false) as Parameters
}

class LoadedParameters {
  // Truly private, so that no inspector or logger finds the values.
  readonly #resolver: Resolver

  readonly #startedInWorkingDirectory: boolean

  constructor(resolver: Resolver, startedInWorkingDirectory: boolean) {
    this.#startedInWorkingDirectory = startedInWorkingDirectory
    this.#resolver = resolver
    const { project, layers, variables } = resolver.merged
    warnOfCodePages(project.root, [...layers.parameters, ...layers.sections, ...variables.cascade.documents])
    if (variables.vault || variables.doubtful.length > 0) warnInProcess(project.root, warningsAtStart(variables))
  }

  get(name: string): unknown {
    return copyOf(this.#target(name, this.#parameters).resolve().value)
  }

  has(name: string): boolean {
    return this.#resolver.lookup.find(name) !== undefined
  }

  all(): unknown {
    const resolver = this.#resolver
    throwIfAny(unresolvedValues(resolver, this.#parameters).map(({ error }) => error))
    const tree = this.#parameters
    const lost = this.#nothingFound()
    if (lost?.code === 'NO_PROJECT' && this.#startedInWorkingDirectory) throw errorOf(lost)
    const resolved: Resolved[] = []
    const pairs = [...tree.root.entries.values()].flatMap((entry) => {
      if (isEnvName(entry.key)) return []
      if (tree.isPlain(entry)) return [{ key: entry.key, data: () => plainData(entry.value) }]
      const position = { tree, path: [entry.key], node: entry.value }
      const [key, value] = [resolver.keyOf(position), resolver.resolve(position)]
      resolved.push(value)
      return [{ key: typeof key === 'string' ? key : String(key.value), data: () => copyOf(value.value) }]
    })
    if (!isTooLarge(resolvedList(resolved))) return Object.fromEntries(pairs.map(({ key, data }) => [key, data()]))
    throw tooLargeTogether()
  }

  section(name: string): unknown {
    return copyOf(this.#target(name, this.#resolver.merged.sections).resolve().value)
  }

  explain(name: string, { section = false } = {}): Explanation {
    const variable = section || this.has(name) ? undefined : explanationOfVariable(this.#resolver, name)
    return (
      variable ?? explanationOf(name, this.#target(name, section ? this.#resolver.merged.sections : this.#parameters))
    )
  }

  bundles(): string[] {
    const { project, variables } = this.#resolver.merged
    return enabledBundles(project.root, project.manifest, variables.environment)
  }

  /** Masked, and never throws: it runs inside loggers. */
  toJSON(): unknown {
    let budget = { nodes: 0, characters: 0, height: 0 }
    const shown = topPositions(this.#parameters).map((position) => {
      const outcome = attempt(() => this.#resolver.resolve(position))
      if (outcome instanceof ParamsError) return [position.path[0], `<${outcome.code}>`]
      budget = { ...budget, nodes: budget.nodes + outcome.nodes, characters: budget.characters + outcome.characters }
      return [position.path[0], isTooLarge(budget) ? '<LIMIT>' : copyOf(outcome.shown())]
    })
    return Object.fromEntries(shown)
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.toJSON()
  }

  get #parameters(): MergedTree {
    return this.#resolver.merged.parameters
  }

  #nothingFound(): Finding | undefined {
    return this.#parameters.root.entries.size === 0 ? noParametersHere(this.#resolver.merged.project) : undefined
  }

  #kindHint(name: string, tree: MergedTree): string {
    const { lookup, merged } = this.#resolver
    if (tree !== this.#parameters) return ''
    if (attempt(() => lookup.find(name, merged.sections) !== undefined) === true)
      return ' There is such a section: use --section, or section().'
    return merged.variables.isSet(name)
      ? ` There is such a variable: use %env(${name})% in a parameter, or process.env.`
      : ''
  }

  #target(name: string, tree: MergedTree): Target {
    const target = this.#resolver.lookup.find(name, tree)
    if (target) return target
    const hint =
      (tree === this.#parameters && distHint(this.#resolver.merged, name)) ||
      this.#kindHint(name, tree) ||
      didYouMean(name, this.#resolver.lookup.names(tree)) ||
      ` ${this.#nothingFound()?.cause ?? ''}`.trimEnd()
    throw new ParamsError(
      'UNKNOWN_PARAMETER',
      `There is no ${tree === this.#parameters ? 'parameter' : 'section'} "${name}".${hint}`,
    )
  }
}
