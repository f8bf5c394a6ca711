// A recipe's post-install.txt, with the style tags of Symfony's console.
import { readRecipeProject } from '../../../recipes/project'
import { messageFor, type Recipe } from '../../../recipes/recipe'
import type { Invocation } from '../../command'
import type { Output, Span, Style } from '../../output'

const TAG = /(\\<|<\/>|<\/?(?:info|comment|question|error|(?:fg|bg|options|href)=[^<>\n]*)>)/
const STYLES: [RegExp, Style][] = [
  [/^<href=/, 'cyan'],
  [/bg=(?!default)|options=/, 'bold'],
  [/^<info|green/, 'green'],
  [/^<comment|yellow/, 'yellow'],
  [/^<error|red|magenta/, 'red'],
  [/^<question|blue|cyan/, 'cyan'],
]

export function printMessages({ root, output }: Invocation, recipes: readonly Recipe[]): void {
  for (const recipe of recipes)
    if (recipe.message?.trim()) printMessage(output, messageFor(readRecipeProject(root), recipe))
}

function printMessage(output: Output, text: string): void {
  const open: (Style | undefined)[] = []
  output.info()
  for (const line of text.trimEnd().split(/\r?\n/)) {
    const spans: Span[] = []
    for (const [index, piece] of line.split(TAG).entries()) {
      const style = open.at(-1)
      const words = index % 2 === 0 ? piece : piece === '\\<' ? '<' : undefined
      if (words) spans.push(style ? [style, words] : words)
      else if (piece.startsWith('</')) open.pop()
      else if (piece !== '') open.push(STYLES.find(([pattern]) => pattern.test(piece))?.[1] ?? style)
    }
    output.info(...spans)
  }
}
