import type { Site } from './site'

export const PHP_KINDS = ['symfony-cmd', 'php-script']
export const SCRIPT_KINDS = ['script', 'node-script', ...PHP_KINDS]

/** The program and its arguments; undefined for a kind that is not run here. */
export function scriptWords(site: Site, command: string, kind: unknown): string[] | undefined {
  // Placeholders are expanded word by word, so that no folder's name can add an argument.
  const words = (command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
    site.expand(word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2')),
  )
  if (words.length === 0) return undefined
  return kind === 'script' ? words : kind === 'node-script' ? [process.execPath, ...words] : undefined
}
