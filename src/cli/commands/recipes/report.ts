// A recipe's plan in words, and its message.
import { ignoredDistFiles } from '../../../manage/recipes'
import { scriptsToRun } from '../../../recipes/auto-scripts'
import { diffOf } from '../../../recipes/diff'
import type { Plan } from '../../../recipes/plan'
import { type RecipeProject, readRecipeProject } from '../../../recipes/project'
import { messageFor, type Origin, type Recipe } from '../../../recipes/recipe'
import type { Status } from '../../../recipes/status'
import { filesGitWouldCommit } from '../../../system/git-state'
import type { Invocation } from '../../command'
import type { Output, Span, Style } from '../../output'

export const titleOf = ({ name, version, source }: Origin): string =>
  `${name} (${[source, version].filter(Boolean).join(' ')})`

/** All that a person needs to judge a plan: the diff, and the lines that found no place yet. */
export function previewLines(plan: Plan): Span[][] {
  const styleOf = (line: string): Style =>
    /^(?:--- |\+\+\+ )/.test(line) ? 'bold' : line.startsWith('+') ? 'green' : line.startsWith('-') ? 'red' : 'cyan'
  const diff = diffOf(plan).map((line): Span[] => [[styleOf(line), line]])
  return [
    ...(diff.length > 0 ? diff : [['No file changes.']]),
    ...plan.notes.flatMap(({ text, lines }): Span[][] => [
      [text],
      ...lines.map((line): Span[] => [['dim', `    ${line}`]]),
    ]),
    ...Array.from(plan.conflicts, (file): Span[] => [['red', `${file} would get conflict markers.`]]),
  ]
}

export function printPreview(output: Output, heading: string, plan: Plan): void {
  output.line(['bold', heading])
  for (const spans of previewLines(plan)) output.line(...spans)
}

export function printOutcome(output: Output, heading: string, plan: Plan): void {
  output.info(['bold', heading])
  for (const { name, before, after } of plan.files.changed())
    output.info('  ', !before ? ['green', '+'] : after ? ['yellow', '~'] : ['red', '-'], ` ${name}`)
  for (const { level, text, lines } of plan.notes) {
    if (level === 'info') output.info(`  ${text}`)
    else {
      output.warn(text)
      for (const line of lines) output.note(`    ${line}`)
    }
  }
  for (const file of filesGitWouldCommit(plan.project.root, [...plan.secretHolders]))
    output.warn(
      `${file} now holds a generated secret, and git does not ignore it. Ignore the file, or move the secret.`,
    )
  output.report(ignoredDistFiles(plan), 'build')
  for (const file of plan.conflicts)
    output.error(`${file}: you and the recipe changed the same lines. Choose between the conflict markers.`)
}

export function scriptLines(project: RecipeProject, recipe: Recipe): Span[][] {
  return scriptsToRun(project, recipe).map((command) => [['yellow', `It runs: ${command}`]])
}

/** Prints why some recipes cannot be read, and returns whether there are any. */
export function reportBroken(output: Output, statuses: readonly Status[]): boolean {
  for (const { error } of statuses) if (error) output.error(error.message)
  return statuses.some(({ error }) => error)
}

/** The style tags of Symfony's console. */
const TAG = /(\\<|<\/>|<\/?(?:info|comment|question|error|(?:fg|bg|options|href)=[^<>\n]*)>)/
const STYLES: [RegExp, Style][] = [
  [/^<href=/, 'cyan'],
  [/bg=(?!default)|options=/, 'bold'],
  [/^<info|green/, 'green'],
  [/^<comment|yellow/, 'yellow'],
  [/^<error|red|magenta/, 'red'],
  [/^<question|blue|cyan/, 'cyan'],
]

/** Each recipe's post-install.txt. */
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
