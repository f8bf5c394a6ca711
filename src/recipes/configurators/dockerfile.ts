import { putBlock } from '../changes/block'
import { opening } from '../changes/markers'
import type { Job } from '../job'

const ANCHOR = opening('recipes')

/** Only the user knows which stage of a Dockerfile takes the lines, and says so with a marker. */
export function dockerfile(job: Job): void {
  const lines = job.recipe.manifest.dockerfile?.map((line) => job.expand(line)) ?? []
  if (lines.length === 0) return
  const file = job.locate('Dockerfile')
  const anchor = job.plan.linesOf(file).all.findIndex((line) => line.trim() === ANCHOR)
  if (anchor >= 0) putBlock(job, { file, lines, place: () => anchor + 1 })
  else job.note(`skipped its Docker steps: there is no Dockerfile with a "${ANCHOR}" line.`, lines)
}
