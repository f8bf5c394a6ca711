import { lineBreakOf, withUnixLineBreaks } from '../../formats/text/lines'
import { mergeThroughGit } from '../../system/git'
import type { Plan } from '../plan'
import type { RecipePlanner } from '../planner'
import { mergeVariables } from './merge-variables'

export interface Merging {
  yours: string
  base: string
  recipe: string
  /** Takes the result, which has \n for line breaks. */
  write: (text: string) => void
}

/**
 * Brings the recipe's changes since `base` into the user's text; git runs only if both changed it.
 * Conflict markers leave a file unreadable, so a merge that needs them is done again after all other edits.
 */
export function merge(
  planner: RecipePlanner,
  file: string,
  read: () => Merging | undefined,
  { byVariable = false, isLast = false } = {},
): void {
  const { plan } = planner
  const sides = read()
  if (!sides) return
  const [yours = '', base = '', recipe = ''] = [sides.yours, sides.base, sides.recipe].map(withUnixLineBreaks)
  const plain = yours === base ? recipe : recipe === base || recipe === yours ? yours : undefined
  const { text, conflicted } =
    plain === undefined
      ? (byVariable && mergeVariables({ yours, base, recipe })) || mergeThroughGit({ yours, base, recipe })
      : { text: plain, conflicted: false }
  if (conflicted && !isLast) {
    planner.lastSteps.push(() => merge(planner, file, read, { byVariable, isLast: true }))
    return
  }
  if (conflicted) plan.conflicts.add(file)
  plan.allowShowing('<<<<<<< yours\n=======\n>>>>>>> recipe')
  sides.write(text)
}

export function wholeFileMerging({ files }: Plan, file: string, base: string, recipe: string): Merging {
  const yours = files.text(file) ?? ''
  return { yours, base, recipe, write: (text) => files.setText(file, text.replaceAll('\n', lineBreakOf(yours))) }
}
