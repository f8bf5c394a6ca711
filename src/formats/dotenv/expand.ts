import { ParamsError, type Place } from '../../system/errors'
import { oncePer } from '../../system/lazily'
import { MAX_FILE_BYTES } from '../../system/read'
import { placeAt } from '../text/lines'
import { MAX_DEPTH } from '../tree'
import type { DotenvDocument } from './read'
import type { CommandPart, Part, Reference } from './value'

/** One `NAME=value` line. */
export interface Definition {
  name: string
  parts: Part[]
  /** The value as it is written. */
  source: string
  place: () => Place
}

export interface ExpanderOptions {
  /** A real variable, which beats every file. */
  real: (name: string) => string | undefined
  /** Stands in for a variable that is unset or empty. */
  fallback?: ((name: string) => string | undefined) | undefined
  /** Without it, `$(command)` is text. It gets the variables that the command mentions. */
  runCommand?: ((command: string, variables: Record<string, string>) => string | undefined) | undefined
  onUnset?: ((reference: Reference, definition: Definition) => void) | undefined
}

/** One command may open the cascade several times. */
export const definitionsIn = oncePer((document: DotenvDocument): readonly Definition[] =>
  document.root.written.map(({ key, parts, start, valueStart, end }) => ({
    name: key,
    parts,
    source: document.text.slice(valueStart, end),
    place: () => placeAt(document, start),
  })),
)

/** Expands each variable on demand, once. A reference sees the final value; a variable's reference to itself sees the earlier one. */
export class Expander {
  readonly definitions = new Map<string, Definition[]>()
  /** `${NAME:=text}` gives NAME a value wherever it stands. */
  private readonly assigners = new Map<string, { definition: Definition; reference: Reference }>()
  private readonly results = new Map<Definition | Reference, string>()
  private readonly active: (Definition | Reference)[] = []
  private produced = 0

  constructor(
    definitions: readonly Definition[],
    private readonly options: ExpanderOptions,
  ) {
    for (const definition of definitions) {
      const earlier = this.definitions.get(definition.name)
      if (earlier) earlier.push(definition)
      else this.definitions.set(definition.name, [definition])
      for (const part of definition.parts) {
        const assigns = typeof part !== 'string' && part.kind === 'reference' && part.operator?.endsWith('=')
        if (assigns && !this.assigners.has(part.name)) this.assigners.set(part.name, { definition, reference: part })
      }
    }
  }

  names(): string[] {
    return [...new Set([...this.definitions.keys(), ...this.assigners.keys()])]
  }

  /** The value that counts. */
  valueOf(name: string): string | undefined {
    const value = this.options.real(name) ?? this.definedValue(name)
    return value || (this.options.fallback?.(name) ?? this.assignedValue(name, value))
  }

  /** What the files alone give the name. */
  fileValueOf(name: string): string | undefined {
    const value = this.definedValue(name)
    return value || (this.options.real(name) ? value : this.assignedValue(name, value))
  }

  private definedValue(name: string): string | undefined {
    const definitions = this.definitions.get(name)
    const definition =
      this.active.length === 0 ? definitions?.at(-1) : definitions?.findLast((one) => !this.active.includes(one))
    if (definition) return this.once(definition, definition, definition.parts)
    const innermost = this.active.at(-1)
    if (!definitions || innermost?.name === name) return undefined
    const chain = [...this.active.map((link) => link.name), name].join(' -> ')
    throw new ParamsError(
      'CIRCULAR_REFERENCE',
      [`variables refer to each other in a circle: ${chain}.`, 'Break it.'],
      definitions[0]?.place(),
    )
  }

  private assignedValue(name: string, value: string | undefined): string | undefined {
    const assigner = this.assigners.get(name)
    if (!assigner || this.active.includes(assigner.reference) || (value === '' && assigner.reference.operator === '='))
      return value
    return this.once(assigner.reference, assigner.definition, assigner.reference.operand ?? [])
  }

  private once(key: Definition | Reference, definition: Definition, parts: readonly Part[]): string {
    if (parts.length === 1 && typeof parts[0] === 'string') return parts[0]
    const known = this.results.get(key)
    if (known !== undefined) return known
    if (this.active.length >= MAX_DEPTH) {
      throw new ParamsError(
        'LIMIT',
        [`references chain deeper than the limit of ${MAX_DEPTH}.`, 'Shorten the chain.'],
        definition.place(),
      )
    }
    this.active.push(key)
    try {
      const value = this.expand(parts, definition)
      this.results.set(key, value)
      return value
    } finally {
      this.active.pop()
    }
  }

  private expand(parts: readonly Part[], definition: Definition): string {
    let value = ''
    for (const part of parts) {
      const piece =
        typeof part === 'string'
          ? part
          : part.kind === 'command'
            ? this.run(part, definition)
            : this.substitute(part, definition)
      if (typeof part !== 'string') this.produced += piece.length
      if (this.produced > MAX_FILE_BYTES) {
        throw new ParamsError('LIMIT', ['references expand past the limit of 16 MB.', 'Use fewer.'], definition.place())
      }
      value += piece
    }
    return value
  }

  private substitute(reference: Reference, definition: Definition): string {
    const { name, operator, operand = [], braced, source } = reference
    const value = this.valueOf(name)
    if (operator === undefined) {
      if (value === undefined) this.options.onUnset?.(reference, definition)
      // A bare word that is not set is more likely a piece of a password than a reference.
      return value ?? (braced ? '' : source)
    }
    const isSet = operator.startsWith(':') ? Boolean(value) : value !== undefined
    if (operator.endsWith('+')) return isSet ? this.expand(operand, definition) : ''
    if (isSet) return value ?? ''
    if (!operator.endsWith('?')) return this.expand(operand, definition)
    const message = operand.filter((part) => typeof part === 'string').join('')
    throw new ParamsError(
      'MISSING_VARIABLE',
      [`${definition.name} needs ${name}, which is not set${message && ` (${message})`}.`, 'Set it.'],
      definition.place(),
    )
  }

  private run({ source }: CommandPart, definition: Definition): string {
    const { runCommand } = this.options
    if (!runCommand) return source
    const mentioned = Array.from(source.matchAll(/\$\{?([A-Za-z_]\w*)/g), ([, name = '']) => [name, this.valueOf(name)])
    const output = runCommand(
      source.slice(2, -1),
      Object.fromEntries(mentioned.filter(([, value]) => value !== undefined)),
    )
    if (output !== undefined) return output
    throw new ParamsError(
      'COMMAND_FAILED',
      [`the command in ${definition.name} failed or ran too long.`, 'Try it in a shell.'],
      definition.place(),
    )
  }
}
