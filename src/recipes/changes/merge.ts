import { parseDotenvDocument } from '../../formats/dotenv/read'
import { lineBreakOf, withUnixLineBreaks } from '../../formats/text/lines'
import { ifPossible } from '../../system/errors'
import { type Merged, mergeThroughGit } from '../../system/git'
import { Lines } from '../lines'
import type { Plan, RecipePlanner } from '../plan'
import { joinLines } from './markers'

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

// A three-way merge of a .env block by variable. git would call two changes on neighbouring lines a conflict.

interface VariableLines {
  above: string
  assignment: string
}

/** For what follows the last variable. */
const END = ''
const COMMENTED = /^#([\w.-]+)=/

/** Undefined where a side cannot be told apart by names. */
export function mergeVariables(sides: { yours: string; base: string; recipe: string }): Merged | undefined {
  const texts = [sides.yours, sides.base, sides.recipe]
  const isRepeated = (name: string): boolean =>
    texts.some((text) => text.split('\n').filter((line) => line.replace(/^#/, '').startsWith(`${name}=`)).length > 1)
  const [yours, base, recipe] = texts.map((text) => linesByVariable(text, isRepeated))
  if (!yours || !base || !recipe) return undefined

  const aboveIn = (name: string): unknown[] => [yours, base, recipe].map((side) => side.get(name)?.above)
  // Comments merge line by line, which is git's work.
  if ([...yours.keys()].some((name) => new Set(aboveIn(name)).size === 3)) return undefined

  // Your order stands; a new variable goes behind the one that it follows in the recipe.
  const names = [...yours.keys()]
  let at = 0
  for (const name of recipe.keys()) {
    if (!yours.has(name) && !base.has(name)) names.splice(at, 0, name)
    if (name !== END && names.includes(name)) at = names.indexOf(name) + 1
  }
  let conflicted = false
  const merged = names.map((name) => {
    const [own, old, now] = [yours.get(name), base.get(name), recipe.get(name)]
    const pick = (part: keyof VariableLines): string => (own?.[part] === old?.[part] ? now : own)?.[part] ?? ''
    if (own && !now && own.assignment !== old?.assignment) return own.above + own.assignment
    const isDisputed = own && now && new Set([own, old, now].map((lines) => lines?.assignment)).size === 3
    conflicted ||= Boolean(isDisputed)
    return (
      pick('above') +
      (isDisputed ? `<<<<<<< yours\n${own.assignment}=======\n${now.assignment}>>>>>>> recipe\n` : pick('assignment'))
    )
  })
  return { text: merged.join(''), conflicted }
}

/** A line that is commented out is its variable, unless it is one of several examples. */
function linesByVariable(text: string, isRepeated: (name: string) => boolean): Map<string, VariableLines> | undefined {
  const document = ifPossible(() => parseDotenvDocument(text, ''))
  if (!document || document.root.written.length !== document.root.entries.size) return undefined
  const lines = new Lines(text)
  const live = new Map(
    document.root.written.map(({ key, start, end }) => [lines.indexAt(start), { key, last: lines.indexAt(end) }]),
  )
  const variables = new Map<string, VariableLines>()
  let from = 0
  for (let index = 0; index < lines.end; index++) {
    const commented = COMMENTED.exec(lines.all[index] ?? '')?.[1]
    const { key, last } = live.get(index) ?? {
      key: commented && !isRepeated(commented) ? commented : undefined,
      last: index,
    }
    if (key === undefined) continue
    if (variables.has(key)) return undefined
    variables.set(key, {
      above: joinLines(lines.all.slice(from, index)),
      assignment: joinLines(lines.all.slice(index, last + 1)),
    })
    index = last
    from = last + 1
  }
  return variables.set(END, { above: joinLines(lines.all.slice(from, lines.end)), assignment: '' })
}
