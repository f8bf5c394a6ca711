import type { Job } from '../job'
import { putVariables } from './variables'

export function dotenv(job: Job): void {
  for (const [suffix, variables] of Object.entries(job.recipe.manifest.dotenv ?? {})) {
    putVariables(job, job.locate(suffix === '' ? '.env' : `.env.${suffix}`), variables)
  }
}
