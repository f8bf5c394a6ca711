import { EMPTY_REGISTRY, parseRegistry, REGISTRY_FILE } from '../../project/bundles'
import { putKey } from '../changes/key'
import type { Job } from '../job'

export function bundles(job: Job): void {
  for (const [module, environments] of Object.entries(job.recipe.manifest.bundles ?? {})) {
    const file = job.locate(REGISTRY_FILE)
    // Someone else's bundles.json, or a newer format, is not ours to edit.
    parseRegistry(job.plan.files.text(file) ?? EMPTY_REGISTRY, file)
    putKey(job, { file, format: 'json', key: ['bundles', module], value: environments }, EMPTY_REGISTRY)
  }
}
