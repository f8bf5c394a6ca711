// The pieces of a source file that are JavaScript or TypeScript, each with its place.
import { type ParserPlugin, parse, parseExpression } from '@babel/parser'
import { placeAt } from '../../formats/text/lines'
import { ParamsError } from '../../system/errors'

/** A node of the parser's tree. Its own types are a further package, and only a few kinds matter here. */
export interface Syntax {
  type: string
  start: number
  [member: string]: unknown
}

export interface Script {
  tree: Syntax
  /** Where it starts in the file. */
  offset: number
}

export const SOURCE_FILE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/

const LENIENT = {
  sourceType: 'module',
  errorRecovery: true,
  attachComment: false,
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
} as const
const SYNTAX_EXTENSIONS: ParserPlugin[] = [
  'decorators-legacy',
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'exportDefaultFrom',
]
const BLOCK = /<!--[\s\S]*?-->|<(script|style)\b((?:"[^"]*"|'[^']*'|[^'">])*)>([\s\S]*?)<\/\1\s*>/g
const VUE_EXPRESSION = /(?<=\{\{)[^}]*(?=\}\})|(?<=\s(?:[:@]|v-)[\w:.-]{1,100}=")[^"]*/g
const SVELTE_EXPRESSION = /(?<=\{(?:[#:@](?:else if|\w+) )?)(?![#:@])[^{}]*(?=\})/g

/** Throws if a script does not parse. */
export function scriptsIn(file: string, text: string): Script[] {
  const language = file.slice(file.lastIndexOf('.') + 1)
  if (language !== 'vue' && language !== 'svelte') return [parseScript({ file, text }, text, 0, language)]
  const scripts: Script[] = []
  const markup = text.replace(BLOCK, (block, tag: string | undefined, attributes: string, code: string, at: number) => {
    if (tag === 'script' && !/\btype=["']?[\w/+]*json/.test(attributes)) {
      const start = at + `<script${attributes}>`.length
      scripts.push(parseScript({ file, text }, code, start, /\blang=["']?(\w+)/.exec(attributes)?.[1] ?? 'js'))
    }
    return ' '.repeat(block.length)
  })
  for (const { 0: code, index } of markup.matchAll(language === 'vue' ? VUE_EXPRESSION : SVELTE_EXPRESSION)) {
    // Much of a template's own syntax is no expression, and is no fault.
    const tree = /env|\.get\(/.test(code)
      ? parsed(() => parseExpression(code, { ...LENIENT, plugins: ['typescript'] }))
      : undefined
    if (tree && !(tree instanceof Error)) scripts.push({ tree, offset: index })
  }
  return scripts
}

function parseScript(source: { file: string; text: string }, code: string, offset: number, language: string): Script {
  const isTyped = /ts|typescript/.test(language)
  // `<T>value` is a cast in .ts and a tag in .tsx; a .js file may hold JSX, and Flow's types.
  const dialects: ParserPlugin[][] = isTyped
    ? [language === 'tsx' ? ['typescript', 'jsx'] : ['typescript']]
    : [['jsx'], ['jsx', 'flow']]
  let position: number | undefined
  for (const plugins of dialects) {
    const tree = parsed(() => parse(code, { ...LENIENT, plugins: [...plugins, ...SYNTAX_EXTENSIONS] }))
    if (!(tree instanceof Error)) return { tree, offset }
    position ??= (tree as { pos?: number }).pos
  }
  const { line } = placeAt(source, offset + (position ?? 0))
  throw new ParamsError('SYNTAX', 'it does not parse, so it is skipped.', { file: source.file, line })
}

/** A RangeError is for code that is nested too deeply. */
function parsed(work: () => unknown): Syntax | Error {
  try {
    return work() as Syntax
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return error
    throw error
  }
}
