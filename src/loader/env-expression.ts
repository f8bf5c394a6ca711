import { didYouMean } from '../findings/suggest'
import { type Mark, masked } from '../guesses/secrecy/mask'
import { isSecretName } from '../guesses/secrecy/names'
import type { CauseAndFix } from '../system/errors'
import type { Variables } from '../variables/variables'
import type { Processor } from './api'
import { PROCESSOR_NAMES, PROCESSORS, ProcessorError } from './processors'
import { hidesSomething, maskedWhen, type Resolved, type ResolveStep, resolvedData, secretIf } from './resolved'
import { type EnvExpression, type EnvStep, parseEnvExpression } from './template'

/** What an expression needs from the resolver that it stands in. */
export interface EnvContext {
  root: string
  variables: Variables
  extensions: () => { processors: Record<string, Processor>; constants: Record<string, unknown> }
  markOfVariable: (name: string) => Mark
  /** The `env(NAME)` parameter. */
  defaultOf: (variable: string) => ResolveStep | undefined
  isDefined: (name: string) => boolean
  follow: (name: string) => ResolveStep
  interpolate: (text: string) => Resolved
  fail: (code: string, explanation: CauseAndFix) => Error
}

/** The value of `%env(processors:NAME)%`. */
export function evaluateEnv(name: string, context: EnvContext): Resolved {
  const expression = parseEnvExpression(name, () => Object.hasOwn(context.extensions().processors, 'enum'))
  if (!expression)
    throw context.fail('BAD_REFERENCE', [
      'has a malformed %env(..)%.',
      'Write %env(NAME)% or %env(processor:NAME)%; key, default and enum take one more word.',
    ])
  for (const { processor } of expression.steps) {
    const own = Object.keys(context.extensions().processors)
    if (own.includes(processor) || PROCESSOR_NAMES.includes(processor)) continue
    const hint = didYouMean(processor, [...PROCESSOR_NAMES, ...own])
    throw context.fail(hint ? 'BAD_REFERENCE' : 'UNKNOWN_PROCESSOR', [
      `uses the unknown processor "${processor}".`,
      hint.trim() || 'Export it from your "extensions" module, or pass it to load().',
    ])
  }
  const evaluation = new Evaluation(expression, context)
  try {
    return { ...evaluation.from(0), steps: evaluation.steps, fromVariable: true }
  } catch (error) {
    throw error instanceof ProcessorError ? context.fail(error.code, [error.message, error.fix]) : error
  }
}

class Evaluation {
  readonly steps: ResolveStep[] = []

  constructor(
    private readonly expression: EnvExpression,
    private readonly context: EnvContext,
  ) {}

  from(index: number): Resolved {
    const step = this.expression.steps[index]
    if (!step) return this.variable()
    if (step.processor === 'generations' && !Object.hasOwn(this.context.extensions().processors, 'generations'))
      return this.generations(index)
    const catches = step.processor === 'default' || step.processor === 'defined'
    const input = catches ? this.unlessMissing(index + 1) : this.from(index + 1)
    this.steps.push({
      kind: 'processor',
      name: [step.processor, step.argument].filter((word) => word !== undefined).join(':'),
    })
    if (!catches) return input.value === null ? input : this.process(step, input)

    const isSet = input.value !== null && input.value !== ''
    if (step.processor === 'defined') return resolvedData(isSet)
    // A misspelt fallback is refused now, not on the day that it is needed.
    if (isSet && step.argument && this.context.isDefined(step.argument)) return input
    if (!step.argument) return isSet ? input : resolvedData(null)
    return this.through(this.context.follow(step.argument))
  }

  private unlessMissing(index: number): Resolved {
    try {
      return this.from(index)
    } catch (error) {
      if (error instanceof ProcessorError && error.code === 'MISSING_VARIABLE') return resolvedData(null)
      throw error
    }
  }

  private variable(): Resolved {
    const { variables, markOfVariable, defaultOf } = this.context
    const name = this.expression.variable
    const isSecret = (): boolean => markOfVariable(name) === 'secret'
    const text = variables.valueOf(name)
    this.steps.push({ kind: 'variable', name, sources: () => variables.placesOf(name) })
    if (text !== undefined) return resolvedData(text, [], () => markOfVariable(name))
    const fallback = defaultOf(name)
    if (!fallback)
      throw new ProcessorError(
        `needs the variable ${name}, which is not set.`,
        'MISSING_VARIABLE',
        `Set it, or give "env(${name})" a default.`,
      )
    const found = this.through(fallback)
    // A variable is text, so its default is too.
    return maskedWhen(
      typeof found.value === 'object'
        ? found
        : resolvedData(String(found.value), [], () => secretIf(hidesSomething(found))),
      isSecret,
    )
  }

  /** A secret's values, the newest first. If a variable overrides the secret, the list has only that variable's value. */
  private generations(index: number): Resolved {
    const { steps, variable: name } = this.expression
    if (index < steps.length - 1)
      throw new ProcessorError(`cannot use the variable ${name}: "generations" has to stand directly before its name.`)
    const { value } = this.variable()
    this.steps.push({ kind: 'processor', name: 'generations' })
    const { vault } = this.context.variables
    const earlier = vault?.has(name) ? vault.earlierTexts(name) : []
    const isNewest = earlier.length > 0 && vault?.text(name) === value
    const all = value === null || value === '' ? [] : [value, ...(isNewest ? earlier : [])]
    return resolvedData(all, [], () => 'secret')
  }

  private through(step: ResolveStep): Resolved {
    this.steps.push(step)
    return step.target as Resolved
  }

  private process({ processor, argument }: EnvStep, input: Resolved): Resolved {
    const { root, extensions, variables, interpolate } = this.context
    const { processors, constants } = extensions()
    const { variable } = this.expression
    const own = Object.hasOwn(processors, processor) ? processors[processor] : undefined
    const inputIsSecret = (): boolean => JSON.stringify(input.shown()) !== JSON.stringify(input.value)
    if (processor === 'resolve' && !own && typeof input.value === 'string') {
      if (variables.isInVault(variable)) return input
      const resolved = interpolate(input.value)
      Object.assign(this.steps.at(-1) ?? {}, { target: resolved })
      return maskedWhen(resolved, () => inputIsSecret() && input.shown() !== masked(input.value))
    }
    try {
      const builtIn = PROCESSORS.get(processor) ?? PROCESSORS.get('string')
      const value = own ? own(input.value, { variable }) : builtIn?.run(input.value, { root, argument, constants })
      if (own && value instanceof Promise) {
        value.catch(() => {})
        throw new ProcessorError('is async, and load() cannot wait for it')
      }
      // What is read from a file is usually a mounted secret.
      return resolvedData(value ?? null, [], () =>
        secretIf(processor === 'file' || processor === 'require' || isSecretName(argument ?? '') || inputIsSecret()),
      )
    } catch (error) {
      // The message of someone else's error may quote the value.
      const fault =
        error instanceof ProcessorError
          ? error
          : new ProcessorError(`threw ${error instanceof Error ? error.name : 'an error'}`)
      throw new ProcessorError(`cannot use the variable ${variable}: "${processor}" ${fault.message}.`, fault.code)
    }
  }
}
