import { putBlock } from '../changes/block'
import type { Job } from '../job'

export function gitignore(job: Job): void {
  const lines = job.recipe.manifest.gitignore?.map((pattern) => job.expand(pattern)) ?? []
  if (lines.length > 0) putBlock(job, { file: job.locate('.gitignore'), lines })
}
