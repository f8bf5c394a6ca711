import type { Project } from '../project/project'
import type { FileWrite } from '../system/write'
import { markKeyConflicts } from './changes/key'
import { undoChanges } from './changes/undo'
import { addLines } from './configurators/add-lines'
import { dockerfile, gitignore, makefile } from './configurators/blocks'
import { dockerCompose } from './configurators/docker-compose'
import { copyFromPackage, copyFromRecipe } from './configurators/files'
import { bundles, composerCommands, composerScripts } from './configurators/json-keys'
import { container, renameMapAndEnvMap } from './configurators/parameters'
import { dotenv, env } from './configurators/variables'
import { readLock } from './lock/file'
import { Plan, RecipePlanner } from './plan'
import type { RecipeProject } from './project'
import type { Recipe } from './recipe'

/** Whole files come first, as the others may add to them. */
const CONFIGURATORS = [
  copyFromRecipe,
  copyFromPackage,
  bundles,
  gitignore,
  env,
  dotenv,
  container,
  renameMapAndEnvMap,
  makefile,
  composerScripts,
  composerCommands,
  dockerfile,
  dockerCompose,
]

/** What readies a project for a recipe's parameters. The writes are no recipe's, and stay. */
interface Preparation {
  project: Project
  writes: FileWrite[]
  /** What they do, in words. */
  steps: string[]
}

/** Those that are applied already are left alone. */
export function planInstall(
  project: RecipeProject,
  recipes: readonly Recipe[],
  prepare?: () => Preparation | undefined,
): Plan {
  const entries = readLock(project.root)
  const due = recipes.filter(({ name }) => !entries.has(name) || entries.get(name)?.unfinished === true)
  const ready = due.some(({ manifest }) => manifest.container) ? prepare?.() : undefined
  const plan = new Plan({ ...project, ...ready?.project })
  for (const { name, content } of ready?.writes ?? []) {
    const bytes = Buffer.from(content ?? '')
    if (name === '.gitignore') plan.allowShowing(bytes.toString())
    plan.files.setBytes(name, bytes)
  }
  for (const step of ready?.steps ?? []) plan.note('info', `${step}.`)
  return configure(plan, due)
}

/** Brings what is on record for each recipe in step with its new content. */
export function planUpdate(project: RecipeProject, recipes: readonly Recipe[]): Plan {
  const plan = new Plan(project)
  const applied = recipes.filter(({ name }) => plan.entries.has(name))
  return configure(plan, applied)
}

/** Works from the lock alone. */
export function planUninstall(project: RecipeProject, names: readonly string[]): Plan {
  return unconfigure(new Plan(project), names)
}

export function unconfigure(plan: Plan, names: readonly string[]): Plan {
  const leaving = [...new Set(names)].filter((name) => plan.entries.has(name))
  plan.names.push(...leaving)
  for (const name of leaving) {
    const changes = plan.entries.get(name)?.changes ?? []
    plan.entries.delete(name)
    undoChanges(plan, name, changes)
  }
  return plan
}

function configure(plan: Plan, recipes: readonly Recipe[]): Plan {
  const planners = recipes.map((recipe) => new RecipePlanner(plan, recipe))
  for (const planner of planners) for (const configurator of CONFIGURATORS) configurator(planner)
  // Lines may be meant for a file that a later recipe brings.
  for (const planner of planners) addLines(planner)
  for (const planner of planners) {
    const dropped = planner.unmatchedRecords().filter(({ kind }) => kind !== 'found')
    undoChanges(plan, planner.recipe.name, dropped)
  }
  for (const planner of planners) markKeyConflicts(planner)
  for (const step of planners.flatMap(({ lastSteps }) => lastSteps)) step()
  return plan
}
