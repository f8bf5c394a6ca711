import type { Job } from '../job'
import { putVariables, withCommittedTwin } from './variables'

export function dotenv(job: Job): void {
  for (const [suffix, variables] of Object.entries(job.recipe.manifest.dotenv ?? {})) {
    const file = job.locate(suffix === '' ? '.env' : `.env.${suffix}`)
    for (const target of withCommittedTwin(job, [file])) putVariables(job, target, variables)
  }
}
