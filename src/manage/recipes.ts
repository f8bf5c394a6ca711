// What the recipes' commands need of `init`, of the shelf and of `check`, which the recipes themselves do not know.
import { shelfFile, shelvingWrites } from '../builder/shelf'
import { hiddenFromGit } from '../check/exposure/exposure'
import type { Finding } from '../findings/finding'
import { didYouMean } from '../findings/suggest'
import { planForRecipes } from '../init/for-recipes'
import { editedFile, jsonEdit } from '../project/edit-file'
import { applyPlan } from '../recipes/apply'
import { displacedSecrets } from '../recipes/changes/generated-secrets'
import { planInstall } from '../recipes/make-plan'
import type { Plan } from '../recipes/plan'
import { isDistFile, parameterFile, type RecipeProject } from '../recipes/project'
import type { Recipe } from '../recipes/recipe'
import { knownPackages } from '../recipes/status'
import { ParamsError } from '../system/errors'
import type { FileWrite } from '../system/write'

/** First it takes those steps of `init` without which a recipe's parameters would go to the wrong file. */
export function planInitAndInstall(project: RecipeProject, recipes: readonly Recipe[]): Plan {
  return planInstall(project, recipes, () => planForRecipes(project.root, parameterFile))
}

/** A generated secret goes to the shelf before it leaves its file. */
export function applyAndShelve(root: string, makePlan: () => Plan): Promise<Plan> {
  return applyPlan(root, makePlan, (plan) => {
    const secrets = displacedSecrets(plan)
    for (const { entry, document } of secrets)
      plan.note('info', `The generated ${entry.key} of ${document.file} is kept in ${shelfFile('.')}.`)
    return shelvingWrites(root, secrets, 'outdated')
  })
}

/** About the dist files that a plan has made, and that git ignores. */
export function ignoredDistFiles({ project, files }: Plan): Finding[] {
  const made = files.changed().filter(({ name, before }) => !before && isDistFile(project, name))
  return hiddenFromGit(
    project.root,
    made.map(({ name }) => ({ file: name })),
  )
}

export function planDecline(project: RecipeProject, given: readonly string[]): FileWrite[] {
  const { root, manifest, settings } = project
  const known = knownPackages(project)
  const unknown = given.find((name) => !known.has(name))
  if (unknown !== undefined) {
    const explanation = `${unknown} is not among the dependencies.${didYouMean(unknown, known)}`
    throw new ParamsError('NO_RECIPE', explanation, { file: 'package.json' })
  }
  const names = [...new Set([...settings.declinedRecipes, ...given])].sort()
  const edit = manifest.params
    ? jsonEdit(['params', 'declined-recipes'], names)
    : jsonEdit(['params'], { 'declined-recipes': names })
  return names.length > settings.declinedRecipes.length ? [editedFile(root, 'package.json', [edit])] : []
}
