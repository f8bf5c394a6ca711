import { putFile } from '../changes/file'
import { textIn } from '../content'
import type { Job } from '../job'
import type { SourceFile } from '../sources/folder'

export function copyFromRecipe(job: Job): void {
  copyFiles(job, job.recipe.recipeFiles)
}

export function copyFiles(job: Job, files: readonly SourceFile[]): void {
  for (const { name, bytes, executable } of files) {
    const text = textIn(bytes)
    putFile(job, job.locate(name), text === undefined ? bytes : Buffer.from(job.expand(text)), executable)
  }
}
