import { type Command, JSON_OPTION, type Option } from '../../command'
import { recipesList, recipesValidate } from './inspect'
import { recipesInstall, recipesUpdate } from './install'
import { addPackages, removePackages } from './packages'
import { recipesDecline, recipesRemove } from './remove'

const DRY_RUN: Option = { description: 'show the diff and write nothing' }
const APPLYING: Record<string, Option> = {
  'dry-run': DRY_RUN,
  yes: { short: 'y', description: 'agree to each recipe without being asked' },
}
const REMOVING: Record<string, Option> = {
  'dry-run': DRY_RUN,
  yes: { short: 'y', description: 'accepted for scripts; a removal asks nothing' },
}
const FROM: Option = { value: 'DIR', description: 'take the recipe for NAME from this folder' }

export const RECIPES_COMMANDS: Command[] = [
  {
    name: 'add',
    operands: 'PACKAGE...',
    summary: 'Install packages, apply their recipes, and build',
    options: {
      dev: { short: 'D', description: 'save them as devDependencies' },
      'no-interaction': { short: 'n', description: 'never ask; take the defaults' },
      ...APPLYING,
    },
    example: 'params add pg',
    load: async () => ({ run: addPackages }),
  },
  {
    name: 'remove',
    operands: 'PACKAGE...',
    summary: 'Uninstall packages and undo their recipes',
    options: REMOVING,
    example: 'params remove pg',
    load: async () => ({ run: removePackages }),
  },
  {
    name: 'recipes list',
    summary: 'List the recipes that are applied, pending or outdated',
    options: { json: JSON_OPTION },
    example: 'params recipes list',
    load: async () => ({ run: recipesList }),
  },
  {
    name: 'recipes install',
    operands: '[NAME...]',
    summary: 'Apply the pending recipes of installed packages',
    options: { from: FROM, ...APPLYING },
    example: 'params recipes install my-package --from ../my-package/recipe',
    load: async () => ({ run: recipesInstall }),
  },
  {
    name: 'recipes update',
    operands: '[NAME...]',
    summary: 'Merge what changed in recipes into your files',
    options: { from: FROM, ...APPLYING },
    example: 'params recipes update pg --dry-run',
    load: async () => ({ run: recipesUpdate }),
  },
  {
    name: 'recipes remove',
    operands: 'NAME...',
    summary: 'Undo recipes, and leave their packages installed',
    options: REMOVING,
    example: 'params recipes remove pg',
    load: async () => ({ run: recipesRemove }),
  },
  {
    name: 'recipes decline',
    operands: 'NAME...',
    summary: 'Never offer these recipes, or their updates, again',
    example: 'params recipes decline pg',
    load: async () => ({ run: recipesDecline }),
  },
  {
    name: 'recipes validate',
    operands: 'DIR',
    summary: 'Check a recipe, or a repository of them',
    example: 'params recipes validate ./recipe',
    load: async () => ({ run: recipesValidate }),
  },
]
