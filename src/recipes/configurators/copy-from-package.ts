import { faultInPath, forbiddenPath } from '../confine'
import type { Job } from '../job'
import { installedPackage } from '../packages'
import { copyFiles } from './copy-from-recipe'

export function copyFromPackage(job: Job): void {
  const { name, manifest, manifestFile, packageFiles } = job.recipe
  const targets = Object.entries(manifest['copy-from-package'] ?? {})
  copyFiles(job, packageFiles)
  if (targets.length === 0 || installedPackage(job.plan.site.root, name)) return
  // An author tries a recipe without the package, and should still hear of a bad path.
  for (const given of targets.flat()) {
    const fault = faultInPath(job.expand(given))
    if (fault) throw forbiddenPath(given, fault, manifestFile)
  }
  job.note('skipped "copy-from-package": the package is not installed.')
}
