// The commands that run the package manager.
import { maskCredentials } from '../../../guesses/secrecy/mask'
import { isBuiltOnInstall } from '../../../project/install-script'
import { readManifest } from '../../../project/manifest'
import type { Project } from '../../../project/project'
import { memberFolders } from '../../../project/workspaces'
import { isSetUpByHand } from '../../../recipes/findings'
import { readLock } from '../../../recipes/lock/file'
import { planUninstall } from '../../../recipes/make-plan'
import { dependenciesOf, installedPackage } from '../../../recipes/packages'
import type { RecipeProject } from '../../../recipes/project'
import type { Recipe } from '../../../recipes/recipe'
import { type Catalog, withCatalog } from '../../../recipes/sources/catalog'
import { addedNames, lowestVersion, parseSpec, type Spec } from '../../../recipes/specs'
import { dueRecipes, packagesToRemove, statusesOf } from '../../../recipes/status'
import { ParamsError, throwIfAny } from '../../../system/errors'
import { runPackageManager } from '../../../system/programs'
import { exists } from '../../../system/read'
import { installerOf, packageCommand } from '../../../tools/package-managers/installer'
import { cancel, EXIT, type Invocation, UsageError } from '../../command'
import { shellWord } from '../../report'
import { run as build } from '../build'
import { checkNames, recipeProjectOf } from './arguments'
import { installRecipes } from './install'
import { removeRecipes } from './remove'
import { printMessages } from './report'

export async function addPackages(invocation: Invocation): Promise<number> {
  const { operands, flag, output } = invocation
  if (operands.some((word) => /^-|^$/.test(word)))
    throw new UsageError('A PACKAGE cannot be empty or start with a dash.')
  const project = recipeProjectOf(invocation)
  // The package manager would go looking in the folders above.
  if (!exists(project.root, 'package.json'))
    throw new ParamsError('CONFIG', 'there is no such file here. Run "npm init" first.', { file: 'package.json' })
  const recorded = readLock(project.root)
  const recipes = await withCatalog(project, async (catalog) => {
    const specs = operands.map((word) => specFor(invocation, project, catalog, word))
    const words = specs.map(({ text }) => text)
    await managePackages(invocation, project, 'add', words)
    if (!flag('dry-run')) return recipesOfAdded(invocation, project, catalog, specs)
    return specs
      .filter(({ name }) => !recorded.has(name ?? ''))
      .flatMap((spec) => likelyRecipe(invocation, catalog, spec))
  })

  const doubtful = recipes.filter((recipe) => isSetUpByHand(project, recipe))
  const { applied, conflicted } = await installRecipes(invocation, project, recipes)
  for (const { name } of doubtful.filter((recipe) => applied.includes(recipe)))
    output.note(`The project had such settings already. If those are enough, run: params recipes remove ${name}`)
  if (conflicted) return EXIT.failed
  if (flag('dry-run')) return EXIT.done
  const exitCode = await build({ ...invocation, operands: [], flag: (name) => name === 'if-present' || flag(name) })
  printMessages(invocation, applied)
  if (applied.some(({ manifest }) => manifest.container) && !isBuiltOnInstall(project.root, project.manifest)) {
    output.info()
    output.info("To have your teammates' installs ask for these too, run: ", ['cyan', 'params init'])
  }
  return exitCode
}

export async function removePackages(invocation: Invocation): Promise<void> {
  const { operands } = invocation
  checkNames(operands)
  const project = recipeProjectOf(invocation)
  const names = await packagesToRemove(project, operands)
  // A recipe that cannot be undone should stop the command while its package is still there.
  planUninstall(project, names)
  const listed = names.filter((name) => dependenciesOf(project.manifest).has(name))
  if (listed.length > 0) await managePackages(invocation, project, 'remove', listed)
  await removeRecipes(invocation, project, names)
}

function specFor({ output }: Invocation, project: RecipeProject, catalog: Catalog, word: string): Spec {
  const spec = parseSpec(word)
  if (!spec.name || dependenciesOf(project.manifest).has(spec.name)) return spec
  const name = catalog.resolveAlias(spec.name, spec.range === undefined)
  if (name === spec.name) return spec
  const isBuiltIn = catalog.resolveAlias(spec.name, false) !== name
  output.note(
    `${spec.name} is an alias of ${name}.${isBuiltIn ? ` For the package of that name, write ${spec.name}@latest.` : ''}`,
  )
  return parseSpec(name + word.slice(spec.name.length))
}

function recipesOfAdded(
  { output }: Invocation,
  project: RecipeProject,
  catalog: Catalog,
  specs: readonly Spec[],
): Recipe[] {
  const names = addedNames(specs, dependenciesOf(project.manifest), dependenciesOf(readManifest(project.root)))
  const statuses = statusesOf(project, catalog, names)
  throwIfAny(statuses.flatMap(({ error }) => error ?? []))
  for (const name of names) {
    const state = statuses.find((status) => status.name === name)?.state
    if (!installedPackage(project.root, name))
      output.warn(
        `${name} is not in node_modules, so it got no recipe. Under Plug'n'Play, run: yarn params recipes install`,
      )
    else if (state === undefined) output.info(`There is no recipe for ${name}.`)
    else if (state === 'declined') output.info(`The project has declined the recipe for ${name}.`)
    else if (state === 'outdated')
      output.info(`The recipe for ${name} has changed. To merge it, run: params recipes update`)
  }
  return dueRecipes(statuses)
}

/** A dry run installs nothing, so it cannot look inside the package. */
function likelyRecipe({ output }: Invocation, catalog: Catalog, spec: Spec): Recipe[] {
  const recipe = spec.name === undefined ? undefined : catalog.find(spec.name, lowestVersion(spec))
  if (!recipe) output.line(`No recipe is known for ${spec.name ?? 'this package'}; it may ship one of its own.`)
  return recipe ? [recipe] : []
}

async function managePackages(
  { cwd, flag, output }: Invocation,
  project: Project,
  action: 'add' | 'remove',
  specs: readonly string[],
): Promise<void> {
  const command = packageCommand(installerOf(project.root, process.env.npm_config_user_agent), action, specs, {
    dev: flag('dev'),
    isWorkspaceRoot: memberFolders(project) !== undefined,
  })
  const shown = maskCredentials(command.map(shellWord).join(' '))
  if (flag('dry-run')) {
    output.line('Would run ', ['cyan', shown])
    return
  }
  output.info('Running ', ['cyan', shown])
  // It finds the project as we did, and a path among the specs starts from where it was typed.
  if (!(await runPackageManager(command, cwd))) cancel()
}
