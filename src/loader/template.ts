import { ENV_REFERENCE } from '../schema/references'

export interface Placeholder {
  name: string
}

const MAX_PROCESSORS = 16
const NAME = /[^%\s]+(?=%)/y

/**
 * Splits a text at its `%name%` placeholders; `%%` is one percent sign. `isEscape` decides whether a name that starts
 * with two hex digits is really a piece of URL-encoded text, as in `p%40ss%21`.
 */
export function splitTemplate(text: string, isEscape: (name: string) => boolean): (string | Placeholder)[] {
  const pieces: (string | Placeholder)[] = []
  let literal = ''
  let done = 0
  for (let at = text.indexOf('%'); at >= 0; at = text.indexOf('%', done)) {
    NAME.lastIndex = at + 1
    const name = NAME.exec(text)?.[0]
    if (name === undefined || (/^[\da-fA-F]{2}/.test(name) && isEscape(name))) {
      literal += text.slice(done, at + 1)
      done = at + (text[at + 1] === '%' ? 2 : 1)
      continue
    }
    literal += text.slice(done, at)
    if (literal) pieces.push(literal)
    pieces.push({ name })
    literal = ''
    done = at + name.length + 2
  }
  literal += text.slice(done)
  return literal ? [...pieces, literal] : pieces
}

export interface EnvStep {
  processor: string
  /** Only `key`, `default` and `enum` have one. */
  argument: string | undefined
}

export interface EnvExpression {
  /** The outermost first. */
  steps: EnvStep[]
  variable: string
}

/** Reads `env(int:key:port:json:NAME)`; undefined if it is malformed. */
export function parseEnvExpression(name: string, hasOwnEnum = (): boolean => false): EnvExpression | undefined {
  const words = name.slice('env('.length, -1).split(':')
  const variable = words.pop() ?? ''
  const steps: EnvStep[] = []
  for (let index = 0; index < words.length; index++) {
    const processor = words[index] ?? ''
    const takesArgument = processor === 'key' || processor === 'default' || (processor === 'enum' && !hasOwnEnum())
    if (takesArgument && index === words.length - 1) return undefined
    steps.push({ processor, argument: takesArgument ? words[++index] : undefined })
  }
  return /^[\w.-]+$/.test(variable) && steps.length <= MAX_PROCESSORS ? { steps, variable } : undefined
}

/** The text with every percent sign escaped but those of its `%env(..)%`, which no password holds by chance. */
export function onlyEnvReferences(text: string): string {
  return text
    .split(ENV_REFERENCE)
    .map((piece, index) => (index % 2 === 1 ? piece : piece.replaceAll('%', '%%')))
    .join('')
}
