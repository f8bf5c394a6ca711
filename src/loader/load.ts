import { errorOf } from '../findings/finding'
import { plainData } from '../formats/json/data'
import { enabledBundles } from '../project/bundles'
import { noParametersHere } from '../project/nothing-found'
import { checksAtStart } from '../project/process-env'
import { lazily } from '../system/lazily'
import { warnAtStart } from '../variables/process-warnings'
import type { Explanation, LoadOptions, Parameters } from './api'
import { type App, openApp } from './app'
import { copyOf } from './data'
import { maskedParameters, resolvedParameters } from './every-value'
import { explanationOf, explanationOfVariable } from './explain'
import type { Target } from './lookup'
import { MergedProject } from './merged-project'
import type { MergedTree } from './merged-tree'
import { Resolver } from './resolver'
import { checkAtStart } from './start-check'
import { unknownName } from './unknown-names'

/** Reads the project's parameters. Files are read now; references, variables and secrets when a value needs them. */
export function load(options: LoadOptions = {}): Parameters {
  const app = openApp(options)
  if (checksAtStart(app.project.manifest, app.variables.processEnv)) checkAtStart(app)
  return new LoadedParameters(app, options) as Parameters
}

/** For the commands that look at one value, which have to work while another is out of step. */
export function loadUnchecked(options: LoadOptions): Parameters {
  return new LoadedParameters(openApp(options), options) as Parameters
}

class LoadedParameters {
  // Truly private, so that no inspector or logger finds the values.
  readonly #merged: MergedProject
  /** Most values are just what their text says, and are handed over without loading the resolver. */
  readonly #resolver: () => Resolver
  readonly #startedInWorkingDirectory: boolean

  constructor(app: App, options: LoadOptions) {
    this.#merged = new MergedProject(app)
    this.#resolver = lazily(() => new Resolver(this.#merged, options))
    this.#startedInWorkingDirectory = options.cwd === undefined
    warnAtStart(app.variables, [...this.#merged.layers.parameters, ...this.#merged.layers.sections])
  }

  get(name: string): unknown {
    const { parameters } = this.#merged
    const node = parameters.root.entries.get(name)?.value
    if (node?.kind === 'scalar' && parameters.isPlain(name, node)) return node.value
    return copyOf(this.#target(name, parameters).resolve().value)
  }

  has(name: string): boolean {
    return this.#resolver().lookup.find(name) !== undefined
  }

  all(): unknown {
    const { parameters, project } = this.#merged
    const { root, schema } = parameters
    const isPlain =
      schema.annotated.size === 0 &&
      [...root.entries.values()].every(({ key, value }) => parameters.isPlain(key, value))
    const all = isPlain ? plainData(root) : resolvedParameters(this.#resolver())
    const lost = root.entries.size === 0 && this.#startedInWorkingDirectory ? noParametersHere(project) : undefined
    if (lost?.code === 'NO_PROJECT') throw errorOf(lost)
    return all
  }

  section(name: string): unknown {
    return copyOf(this.#target(name, this.#merged.sections).resolve().value)
  }

  explain(name: string, { section = false } = {}): Explanation {
    const variable = section || this.has(name) ? undefined : explanationOfVariable(this.#resolver(), name)
    return variable ?? explanationOf(name, this.#target(name, this.#merged[section ? 'sections' : 'parameters']))
  }

  bundles(): string[] {
    const { project, variables } = this.#merged
    return enabledBundles(project.root, project.manifest, variables.environment)
  }

  /** Masked, and never throws: it runs inside loggers. */
  toJSON(): unknown {
    return maskedParameters(this.#resolver())
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.toJSON()
  }

  #target(name: string, tree: MergedTree): Target {
    const { lookup } = this.#resolver()
    const target = lookup.find(name, tree)
    if (target) return target
    throw unknownName(this.#merged, lookup, name, tree)
  }
}
