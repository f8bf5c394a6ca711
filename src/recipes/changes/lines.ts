import type { Lines } from '../lines'
import type { Change, LinesChange } from '../lock/format'
import type { Plan, RecipePlanner } from '../plan'
import { cutWithLeastHarm, holdsInOrder, intactness } from './cut'

/** Lines without markers. Returns false if there is no line with the target. */
export function putLines(planner: RecipePlanner, wanted: LinesChange): boolean {
  const { plan } = planner
  const lines = plan.linesOf(wanted.file)
  const index = placeFor(lines, wanted)
  // At the end of a file that lacks a final line break, a blank line would read as that break.
  const change = index === lines.all.length ? { ...wanted, text: wanted.text.replace(/\n+$/, '') } : wanted
  const earlier = planner.earlier(change)
  plan.allowShowing(change.text)
  const isThere =
    lines.find(change.text.trim().split('\n'), (line) => line.trim()).length > 0 ||
    // Another recipe's copy may have had lines put into it.
    (plan.holdersOf(change).length > 0 && holdsInOrder(lines.all, change.text.split('\n')))
  if (earlier && (isThere || !planner.resuming)) planner.record(earlier)
  else if (isThere) planner.leave(change)
  else if (index === undefined) return false
  else {
    plan.files.setText(change.file, lines.insert(index, change.text.split('\n')).text)
    planner.record(change)
  }
  return true
}

export function undoLines(plan: Plan, change: LinesChange, neighbours: readonly Change[]): boolean {
  if (!plan.files.isFile(change.file)) return true
  const lines = plan.linesOf(change.file)
  // Of several copies, ours is the one nearest to where it went.
  const index = placeFor(lines, change) ?? 0
  const distance = (start: number): number =>
    change.position === 'bottom' ? index - start : start < index ? Infinity : start - index
  const spans = lines.find(change.text.split('\n')).sort(([a], [b]) => distance(a) - distance(b) || 0)
  if (spans.length === 0) return false
  const cut = cutWithLeastHarm(lines, spans, neighbours)
  // Then what was found belongs to another recipe, and only looks the same.
  if (intactness(cut, neighbours) < intactness(lines, neighbours)) return false
  plan.allowShowing(change.text)
  plan.files.setText(change.file, cut.text)
  return true
}

function placeFor(lines: Lines, { position, target = '' }: LinesChange): number | undefined {
  if (position !== 'after_target') return position === 'top' ? pastPreamble(lines) : lines.end
  const index = lines.all.findIndex((line) => line.includes(target))
  return index < 0 ? undefined : index + 1
}

const DIRECTIVE = /^\s*(?:(['"])use [\w :]+\1;?\s*(?:\/\/.*)?$|@charset\s|#\s*(?:syntax|escape|check)\s*=)/

/** A shebang and a directive work only if no code stands above them. Comments may. */
function pastPreamble({ all }: Lines): number {
  let end = all[0]?.startsWith('#!') ? 1 : 0
  let inComment = false
  for (let index = end; index < all.length; index++) {
    const line = all[index] ?? ''
    if (inComment || /^\s*\/\*/.test(line)) inComment = !line.includes('*/')
    else if (DIRECTIVE.test(line)) end = index + 1
    else if (!/^\s*(?:\/\/|$)/.test(line)) break
  }
  return end
}
