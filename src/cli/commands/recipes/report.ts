// A recipe's plan in words.
import { rate } from '../../../findings/finding'
import { ignoredDistFiles } from '../../../manage/recipes'
import { scriptsToRun } from '../../../recipes/auto-scripts'
import { diffOf } from '../../../recipes/diff'
import type { Plan } from '../../../recipes/plan'
import type { RecipeProject } from '../../../recipes/project'
import type { Origin, Recipe } from '../../../recipes/recipe'
import type { Status } from '../../../recipes/status'
import { filesGitWouldCommit } from '../../../system/git-state'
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
    ...plan.notes.flatMap(({ text, lines = [] }): Span[][] => [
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
  for (const { level, text, lines = [] } of plan.notes) {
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
  output.findings(rate(ignoredDistFiles(plan), 'build'))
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
