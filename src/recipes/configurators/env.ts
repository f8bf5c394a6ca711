import { isInNodeModules } from '../../project/installed'
import { path } from '../../system/node'
import type { Job } from '../job'
import { builtDotenvFiles, putVariables, wasUsed, withCommittedTwin } from './variables'

const USUAL_FILES = ['.env', '.env.dist', '.env.example', '.env.sample', '.env.template']

export function env(job: Job): void {
  const variables = job.recipe.manifest.env ?? {}
  if (Object.keys(variables).length === 0) return
  for (const file of withCommittedTwin(job, [...targets(job)])) putVariables(job, file, variables)
}

/** Each usual file that is there, or else a new .env. A local file that is built gets them from its dist file. */
function targets(job: Job): Set<string> {
  const { site, files } = job.plan
  const built = builtDotenvFiles(site)
  const isBuilt = (name: string): boolean => built.some(({ file }) => path.normalize(file) === name)
  const distNames = built[0]?.distFiles.find(([name = '']) => !name.includes('{env}') && !isInNodeModules(name)) ?? []
  const dist = distNames.find((name) => files.isFile(name)) ?? distNames[0]
  const usual = USUAL_FILES.filter((name) => !isBuilt(name) && (files.isFile(name) || wasUsed(job, name)))
  const names = dist === undefined ? usual : [dist, ...usual]
  // A folder called .env is a Python virtual environment.
  const fallback = files.isFolder('.env') ? '.env.dist' : '.env'
  return new Set((names.length > 0 ? names : [fallback]).map((name) => job.locate(name)))
}
