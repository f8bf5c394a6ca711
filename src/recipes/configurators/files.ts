// The configurators that copy whole files.
import { putFile } from '../changes/file'
import { faultInPath, forbiddenPath } from '../confine'
import { textIn } from '../content'
import { installedPackage } from '../packages'
import type { RecipePlanner } from '../plan'
import type { SourceFile } from '../sources/folder'

export function copyFromRecipe(planner: RecipePlanner): void {
  copyFiles(planner, planner.recipe.recipeFiles)
}

export function copyFromPackage(planner: RecipePlanner): void {
  const { name, manifest, manifestFile, packageFiles } = planner.recipe
  const targets = Object.entries(manifest['copy-from-package'] ?? {})
  copyFiles(planner, packageFiles)
  if (targets.length === 0 || installedPackage(planner.project.root, name)) return
  // An author tries a recipe without the package, and should still hear of a bad path.
  for (const given of targets.flat()) {
    const fault = faultInPath(planner.expand(given))
    if (fault) throw forbiddenPath(given, fault, manifestFile)
  }
  planner.note('skipped "copy-from-package": the package is not installed.')
}

function copyFiles(planner: RecipePlanner, files: readonly SourceFile[]): void {
  for (const { name, bytes, executable } of files) {
    const text = textIn(bytes)
    const expanded = text === undefined ? bytes : Buffer.from(planner.expand(text))
    putFile(planner, { name: planner.locate(name), bytes: expanded, executable })
  }
}
