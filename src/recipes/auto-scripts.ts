import type { RecipeProject } from './project'
import type { Recipe } from './recipe'

export const PHP_KINDS = ['symfony-cmd', 'php-script']
export const SCRIPT_KINDS = ['script', 'node-script', ...PHP_KINDS]

/** The program and its arguments; undefined for a kind that is not run here. */
export function scriptWords(project: RecipeProject, command: string, kind: unknown): string[] | undefined {
  // Placeholders are expanded word by word, so that no folder's name can add an argument.
  const words = (command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
    project.expand(word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2')),
  )
  if (words.length === 0) return undefined
  return kind === 'script' ? words : kind === 'node-script' ? [process.execPath, ...words] : undefined
}

/** Those of a recipe's commands that would be run here, as a person would type them. */
export function scriptsToRun(project: RecipeProject, { manifest }: Recipe): string[] {
  return Object.entries(manifest['composer-scripts'] ?? {})
    .filter(([command, kind]) => scriptWords(project, command, kind))
    .map(([command, kind]) => `${kind === 'script' ? '' : 'node '}${project.expand(command)}`)
}
