import { withUnixLineBreaks } from '../../formats/text'
import type { Plan } from '../plan'

/** The user's text with the recipe's changes since `base`, and \n for line breaks. git runs only if both changed it. */
export function merged(plan: Plan, file: string, sides: { yours: string; base: string; recipe: string }): string {
  const [yours = '', base = '', recipe = ''] = [sides.yours, sides.base, sides.recipe].map(withUnixLineBreaks)
  if (yours === base) return recipe
  if (recipe === base || recipe === yours) return yours
  const { text, conflicted } = plan.merge({ yours, base, recipe })
  if (conflicted) plan.conflicts.add(file)
  plan.allowShowing(`${base}\n<<<<<<< yours\n=======\n>>>>>>> recipe`)
  return text
}
