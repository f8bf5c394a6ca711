import { putKey } from '../changes/key'
import type { Job } from '../job'
import { AUTO_SCRIPTS } from '../site'

/** They are run from package.json, where the user can see and change them, and never from the lock. */
export function composerScripts(job: Job): void {
  for (const [command, kind] of Object.entries(job.recipe.manifest['composer-scripts'] ?? {})) {
    putKey(job, {
      file: job.locate('package.json'),
      format: 'json',
      key: ['params', AUTO_SCRIPTS, command],
      value: kind,
    })
  }
}
