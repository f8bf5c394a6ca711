// The configurators that add keys to bundles.json and package.json.
import { EMPTY_REGISTRY, parseRegistry, REGISTRY_FILE } from '../../project/bundles'
import { putKey } from '../changes/key'
import type { RecipePlanner } from '../plan'

export function bundles(planner: RecipePlanner): void {
  for (const [module, environments] of Object.entries(planner.recipe.manifest.bundles ?? {})) {
    const file = planner.locate(REGISTRY_FILE)
    // Someone else's bundles.json, or a newer format, is not ours to edit.
    parseRegistry(planner.files.text(file) ?? EMPTY_REGISTRY, file)
    putKey(planner, { file, format: 'json', key: ['bundles', module], value: environments }, EMPTY_REGISTRY)
  }
}

export function composerCommands(planner: RecipePlanner): void {
  for (const [name, commands] of Object.entries(planner.recipe.manifest['composer-commands'] ?? {})) {
    const command = [commands].flat().join(' && ')
    // The package manager hands a script to a shell, where a folder's name has to stay one word.
    const value = command.replace(/%[\w-]+%/g, (placeholder) => {
      const folder = planner.expand(placeholder)
      return folder === placeholder || /^[\w./@+-]*$/.test(folder) ? folder : `"${folder.replace(/["$`\\]/g, '\\$&')}"`
    })
    putKey(planner, { file: planner.locate('package.json'), format: 'json', key: ['scripts', name], value })
  }
}

/** They are run from package.json, where the user can see and change them, and never from the lock. */
export function composerScripts(planner: RecipePlanner): void {
  for (const [command, kind] of Object.entries(planner.recipe.manifest['composer-scripts'] ?? {})) {
    const key = ['params', 'auto-scripts', command]
    putKey(planner, { file: planner.locate('package.json'), format: 'json', key, value: kind })
  }
}
