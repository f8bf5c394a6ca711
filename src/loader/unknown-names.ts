// What to say of a name that no file defines.
import { didYouMean } from '../findings/suggest'
import { readText } from '../formats/text/text-file'
import { entryAt } from '../formats/tree'
import { findName, nameOf } from '../project/names'
import { noParametersHere } from '../project/nothing-found'
import { ifPossible, ParamsError } from '../system/errors'
import { exists } from '../system/read'
import type { Lookup } from './lookup'
import type { MergedProject } from './merged-project'
import type { MergedTree } from './merged-tree'

export function unknownName(merged: MergedProject, lookup: Lookup, name: string, tree: MergedTree): ParamsError {
  const { parameters, project } = merged
  const isParameter = tree === parameters
  const hint =
    (isParameter && (distHint(merged, name) || kindHint(merged, lookup, name))) ||
    didYouMean(name, lookup.names(tree)) ||
    ` ${(parameters.root.entries.size === 0 && noParametersHere(project)?.cause) || ''}`.trimEnd()
  return new ParamsError('UNKNOWN_PARAMETER', `There is no ${isParameter ? 'parameter' : 'section'} "${name}".${hint}`)
}

/** If a dist file has the parameter that was not found, a sentence that says how to get it. */
export function distHint({ files, layers }: MergedProject, name: string): string | undefined {
  for (const { settings, local } of layers.files) {
    for (const file of files.distFiles(settings).present) {
      const path = ifPossible(() => findName(settings, files.document(file, settings.format).root, name))
      if (!path) continue
      const parameter = path.slice(0, settings.parameterKeys ? 2 : 1)
      const isInsideValue = !settings.recursive && parameter.length < path.length && entryAt(local?.root, parameter)
      const fix = isInsideValue
        ? `add it to "${nameOf(settings, parameter)}" in ${settings.file}`
        : 'run "params build"'
      return ` It has a committed default: ${fix}.`
    }
  }
  return undefined
}

function kindHint({ sections, variables }: MergedProject, lookup: Lookup, name: string): string | undefined {
  if (ifPossible(() => lookup.find(name, sections))) return ' There is such a section: use --section, or section().'
  if (variables.isSet(name)) return ` There is such a variable: use %env(${name})% in a parameter, or process.env.`
  return undefined
}

const SIGNS = ['symfony.lock', 'config/bundles.php', 'src/Kernel.php', 'app/AppKernel.php']
const SYMFONYS_OWN = /^(?:kernel|container|router|doctrine\w*|twig|monolog)\./

/** In a Symfony app, some parameters come from PHP. These errors are about such a name, and fail only the values that need it. */
export const PHP_ONLY_ERRORS = new WeakSet<Error>()

/** Whether PHP may define a name that no file of ours does. By Symfony's convention, the app's own start with `app.`. */
export function mayComeFromPhp({ project: { root }, layers, sections }: MergedProject, name: string): boolean {
  if (name.startsWith('app.')) return false
  if (SYMFONYS_OWN.test(name) || layers.unread.length > 0) return true
  const isSymfony = (): boolean =>
    sections.root.entries.has('framework') ||
    SIGNS.some((file) => exists(root, file)) ||
    ifPossible(() => readText(root, 'composer.json')?.text.includes('"symfony/')) === true
  return name.includes('.') && isSymfony()
}
