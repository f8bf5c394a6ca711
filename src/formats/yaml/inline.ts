import { ParamsError } from '../../system/errors'
import { MAX_FILE_BYTES } from '../../system/read'
import type { Node, Scalar } from '../tree'

// Text that every YAML reader, 1.1 and symfony/yaml included, takes as a string, also inside [..] and {..}.
const SAFE_PLAIN = /^[A-Za-z_/](?:[\w/.@+()-]|[ :](?=[\w/]))*$/
const RESERVED_WORD = /^(?:y|n|yes|no|on|off|true|false|null)$/i
const NEEDS_ESCAPE = /[\0-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\p{Surrogate}]/u

/** The node on one line, fit for any position, with no anchor or alias. */
export function inlineYaml(node: Node): string {
  let length = 0
  const counted = (text: string): string => {
    length += text.length
    // Aliases to a long text can make a small file enormous.
    if (length > MAX_FILE_BYTES)
      throw new ParamsError('LIMIT', ['Aliases expand past the limit of 16 MB.', 'Use fewer.'])
    return text
  }
  const write = (part: Node): string => {
    const tag = part.tag === undefined ? '' : `${part.tag} `
    if (part.kind === 'scalar') return counted(tag + scalarYaml(part))
    if (part.kind === 'list') return `${tag}[${part.items.map(write).join(', ')}]`
    const pairs = Array.from(part.entries, ([key, { value }]) => `${counted(keyYaml(key))}: ${write(value)}`)
    return `${tag}{${pairs.join(', ')}}`
  }
  return write(node)
}

/** Inside {..}, symfony/yaml ends a bare key at a space or a colon. */
export function keyYaml(key: string): string {
  return /[ :]/.test(key) ? quoteYaml(key) : stringYaml(key)
}

export function stringYaml(text: string): string {
  return text.length < 1000 && SAFE_PLAIN.test(text) && !RESERVED_WORD.test(text) ? text : quoteYaml(text)
}

export function quoteYaml(text: string, quote: string = "'"): string {
  if (quote === "'" && !NEEDS_ESCAPE.test(text)) return `'${text.replaceAll("'", "''")}'`
  const unicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(text).replace(new RegExp(NEEDS_ESCAPE, 'gu'), unicodeEscape)
}

function scalarYaml({ value, spelling, tag }: Scalar): string {
  if (spelling && (typeof value !== 'string' || !/^[%@?:-]|[,[\]{}]|:$/.test(spelling))) return spelling
  if (typeof value === 'string') return stringYaml(value)
  if (value === null && tag !== undefined) return "''"
  if (typeof value !== 'number' || Number.isFinite(value)) return String(value)
  return Number.isNaN(value) ? '.nan' : `${value < 0 ? '-' : ''}.inf`
}
