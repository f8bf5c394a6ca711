// In a Symfony app, some parameters come from PHP. They fail only the values that need them.
import { readText } from '../formats/text/text-file'
import { attempt } from '../system/errors'
import { exists } from '../system/read'
import type { MergedProject } from './merged-project'

const SIGNS = ['symfony.lock', 'config/bundles.php', 'src/Kernel.php', 'app/AppKernel.php']
const SYMFONYS_OWN = /^(?:kernel|container|router|doctrine\w*|twig|monolog)\./

const errors = new WeakSet<Error>()

export function markAsPhpOnly<T extends Error>(error: T): T {
  errors.add(error)
  return error
}

export function isPhpOnly(error: Error): boolean {
  return errors.has(error)
}

/** Whether PHP may define a name that no file of ours does. By Symfony's convention, the app's own start with `app.`. */
export function mayComeFromPhp({ project: { root }, layers, sections }: MergedProject, name: string): boolean {
  if (name.startsWith('app.')) return false
  if (SYMFONYS_OWN.test(name) || layers.unread.length > 0) return true
  const isSymfony = (): boolean =>
    sections.root.entries.has('framework') ||
    SIGNS.some((file) => exists(root, file)) ||
    attempt(() => readText(root, 'composer.json')?.text.includes('"symfony/')) === true
  return name.includes('.') && isSymfony()
}
