import { putKey } from '../changes/key'
import type { Job } from '../job'

export function composerCommands(job: Job): void {
  for (const [name, commands] of Object.entries(job.recipe.manifest['composer-commands'] ?? {})) {
    const command = [commands].flat().join(' && ')
    // The package manager hands a script to a shell, where a folder's name has to stay one word.
    const value = command.replace(/%[\w-]+%/g, (placeholder) => {
      const folder = job.expand(placeholder)
      return folder === placeholder || /^[\w./@+-]*$/.test(folder) ? folder : `"${folder.replace(/["$`\\]/g, '\\$&')}"`
    })
    putKey(job, { file: job.locate('package.json'), format: 'json', key: ['scripts', name], value })
  }
}
