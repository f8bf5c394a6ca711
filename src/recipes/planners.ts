import { mergeThroughGit } from '../system/git-merge'
import { markKeyConflicts } from './changes/key'
import { release } from './changes/release'
import { addLines } from './configurators/add-lines'
import { bundles } from './configurators/bundles'
import { composerCommands } from './configurators/composer-commands'
import { composerScripts } from './configurators/composer-scripts'
import { container } from './configurators/container'
import { copyFromPackage } from './configurators/copy-from-package'
import { copyFromRecipe } from './configurators/copy-from-recipe'
import { dockerCompose } from './configurators/docker-compose'
import { dockerfile } from './configurators/dockerfile'
import { dotenv } from './configurators/dotenv'
import { env } from './configurators/env'
import { gitignore } from './configurators/gitignore'
import { makefile } from './configurators/makefile'
import { maps } from './configurators/maps'
import { Job } from './job'
import { readLock } from './lock/file'
import { Plan } from './plan'
import type { Recipe } from './recipe'
import type { Site } from './site'

/** Whole files come first, as the others may add to them. */
const CONFIGURATORS = [
  copyFromRecipe,
  copyFromPackage,
  bundles,
  gitignore,
  env,
  dotenv,
  container,
  maps,
  makefile,
  composerScripts,
  composerCommands,
  dockerfile,
  dockerCompose,
]

/** Those that are applied already are left alone. */
export function planInstall(site: Site, recipes: readonly Recipe[]): Plan {
  const entries = readLock(site.root)
  const due = recipes.filter(({ name }) => !entries.has(name) || entries.get(name)?.unfinished === true)
  const ready = due.some(({ manifest }) => manifest.container) ? site.prepare?.() : undefined
  const plan = new Plan({ ...site, project: ready?.project ?? site.project }, mergeThroughGit)
  for (const { name, content } of ready?.writes ?? []) {
    const bytes = Buffer.from(content ?? '')
    if (name === '.gitignore') plan.allowShowing(bytes.toString())
    plan.files.setBytes(name, bytes)
  }
  for (const step of ready?.steps ?? []) plan.note('info', `${step}.`)
  return configure(plan, due)
}

/** Brings what is on record for each recipe in step with its new content. */
export function planUpdate(site: Site, recipes: readonly Recipe[]): Plan {
  const plan = new Plan(site, mergeThroughGit)
  return configure(
    plan,
    recipes.filter(({ name }) => plan.entries.has(name)),
  )
}

/** Works from the lock alone. */
export function planRemoval(site: Site, names: readonly string[]): Plan {
  return unconfigure(new Plan(site, mergeThroughGit), names)
}

export function unconfigure(plan: Plan, names: readonly string[]): Plan {
  const leaving = [...new Set(names)].filter((name) => plan.entries.has(name))
  plan.names.push(...leaving)
  for (const name of leaving) {
    const changes = plan.entries.get(name)?.changes ?? []
    plan.entries.delete(name)
    release(plan, name, changes)
  }
  return plan
}

function configure(plan: Plan, recipes: readonly Recipe[]): Plan {
  const jobs = recipes.map((recipe) => new Job(plan, recipe))
  for (const job of jobs) for (const configurator of CONFIGURATORS) configurator(job)
  // Lines may be meant for a file that a later recipe brings.
  for (const job of jobs) addLines(job)
  for (const job of jobs) {
    const dropped = job.leftovers().filter(({ kind }) => kind !== 'found')
    release(plan, job.recipe.name, dropped)
  }
  for (const job of jobs) markKeyConflicts(job)
  for (const step of jobs.flatMap(({ lastSteps }) => lastSteps)) step()
  return plan
}
