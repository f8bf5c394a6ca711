// The pieces of a source file that are JavaScript or TypeScript, each parsed with its place in the file.

import { type ParserOptions, type ParserPlugin, parse, parseExpression } from '@babel/parser'
import { placeAt } from '../../../formats/text/lines'
import { ParamsError } from '../../../system/errors'
import type { Syntax } from './syntax'

export const SOURCE_FILE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/

const LENIENT = {
  sourceType: 'module',
  errorRecovery: true,
  attachComment: false,
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
} as const
const SYNTAX_EXTENSIONS: ParserPlugin[] = ['decoratorAutoAccessors', 'deprecatedImportAssert', 'exportDefaultFrom']
const BLOCK = /<!--[\s\S]*?-->|<(script|style)\b((?:"[^"]*"|'[^']*'|[^'">])*)>([\s\S]*?)<\/\1\s*>/g
const VUE_EXPRESSION = /(?<=\{\{)[^}]*(?=\}\})|(?<=\s(?:[:@]|v-)[\w:.-]{1,100}=")[^"]*/g
const ASTRO_FRONT = /^(\s*---)([\s\S]*?)^---/m
const BRACED_EXPRESSION = /(?<=\{(?:[#:@](?:else if|\w+) )?)(?![#:@])[^{}]*(?=\})/g

/** Throws if a script does not parse. */
export function scriptsIn(file: string, text: string): Syntax[] {
  const language = file.slice(file.lastIndexOf('.') + 1)
  if (!['vue', 'svelte', 'astro'].includes(language)) return [parseScript({ file, text }, text, 0, language)]
  const scripts: Syntax[] = []
  const [front = '', fence = '', frontCode = ''] = (language === 'astro' && ASTRO_FRONT.exec(text)) || []
  if (front) scripts.push(parseScript({ file, text }, frontCode, fence.length, 'ts'))
  const page = ' '.repeat(front.length) + text.slice(front.length)
  const markup = page.replace(BLOCK, (block, tag: string | undefined, attributes: string, code: string, at: number) => {
    if (tag === 'script' && !/\btype=["']?[\w/+]*json/.test(attributes) && !attributes.endsWith('/')) {
      const written = /\blang=["']?(\w+)/.exec(attributes)?.[1] ?? (language === 'astro' ? 'ts' : 'js')
      scripts.push(parseScript({ file, text }, code, at + `<script${attributes}>`.length, written))
    }
    // The attributes may hold expressions.
    return `<script${attributes ?? ''}>`.padEnd(block.length).slice(0, block.length)
  })
  for (const { 0: code, index } of markup.matchAll(language === 'vue' ? VUE_EXPRESSION : BRACED_EXPRESSION)) {
    // Much of a template's own syntax is no expression, and is no fault.
    const options = { ...LENIENT, ...startingAt(index), plugins: ['typescript', 'jsx'] as ParserPlugin[] }
    const tree = /env|\.get\(/.test(code) ? parsed(() => parseExpression(code, options)) : undefined
    if (tree && !(tree instanceof Error)) scripts.push(tree)
  }
  return scripts
}

const startingAt = (startIndex: number): ParserOptions => ({ startIndex, startLine: 1, startColumn: 0 })

function parseScript(source: { file: string; text: string }, code: string, offset: number, language: string): Syntax {
  const isTyped = /ts|typescript/.test(language)
  // `<T>value` is a cast in .ts and a tag in .tsx; a .js file may hold JSX, and Flow's types.
  const dialects: ParserPlugin[][] = isTyped
    ? [language === 'tsx' ? ['typescript', 'jsx'] : ['typescript']]
    : [['jsx'], ['jsx', 'flow']]
  let position: number | undefined
  for (const decorators of ['decorators-legacy', 'decorators'] as const)
    for (const dialect of dialects) {
      const plugins = [...dialect, decorators, ...SYNTAX_EXTENSIONS]
      const tree = parsed(() => parse(code, { ...LENIENT, ...startingAt(offset), plugins }))
      if (!(tree instanceof Error)) return tree
      position ??= (tree as { pos?: number }).pos
    }
  const { line } = placeAt(source, position ?? offset)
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
