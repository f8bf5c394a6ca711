import { ParamsError } from '../../system/errors'
import { hashOf } from '../content'
import { splitLines } from '../lines'
import type { BlockChange, Change } from '../lock/format'
import type { Plan, RecipePlanner } from '../plan'
import { cutWithLeastHarm, rangesWithBlankLine, withBlankLineAbove } from './cut'
import { ensureFile } from './file'
import { withoutSecrets, withSecrets } from './generated-secrets'
import { bodyOf, closing, findBlock, isBlockIntact, isMarker, joinLines, opening } from './markers'
import { type Merging, merge } from './merge'

interface Block {
  file: string
  lines: readonly string[]
  section?: string
  /** What the file starts with, if it has to be made. */
  preamble?: string
  mergesByVariable?: boolean
  /** Whether `%generate(secret)%` becomes a secret here. */
  generates?: boolean
  /** Readies the file and gives the line to go before. By default the block comes last, after a blank line. */
  place?: () => number
}

/** Lines between the recipe's markers. */
export function putBlock(planner: RecipePlanner, block: Block): void {
  const { plan } = planner
  const { file, section, place } = block
  const body = block.lines.flatMap(splitLines)
  if (body.length === 0) return
  if (body.some(isMarker)) {
    const explanation = `a line for ${file} looks like a ###> marker ###. Take it out.`
    throw new ParamsError('INVALID_RECIPE', explanation, { file: planner.recipe.manifestFile })
  }
  const marker = planner.recipe.name
  const text = joinLines(body)
  const change: BlockChange = {
    kind: 'block',
    file,
    marker,
    section,
    spaced: !place || undefined,
    hash: hashOf(text),
    text,
  }
  plan.allowShowing(text + joinLines([opening(marker), closing(marker)]))
  const filled = (lines: string[], values = new Map<string, string>()): string[] => {
    const result = block.generates ? withSecrets(lines, values) : { lines, made: {} }
    if (Object.keys(result.made).length === 0) return result.lines
    change.secrets = { ...change.secrets, ...result.made }
    plan.secretHolders.add(file)
    return result.lines
  }

  const earlier = planner.earlier(change)
  const span = findBlock(plan.linesOf(file), change)
  if (span && !earlier) {
    planner.leave(change)
    return
  }
  change.secrets = earlier?.secrets
  if (span && earlier && earlier.hash !== change.hash) {
    plan.allowShowing(earlier.text)
    merge(planner, file, () => mergingOf(plan, earlier, text, filled), { byVariable: block.mergesByVariable === true })
  } else if (!span && (!earlier || planner.resuming)) {
    ensureFile(planner, file, block.preamble)
    const index = place?.() ?? plan.linesOf(file).end
    const marked = [opening(marker), ...filled(body), closing(marker)]
    plan.files.setText(file, plan.linesOf(file).insert(index, place ? marked : withBlankLineAbove(index, marked)).text)
  }
  planner.record(change)
}

export function undoBlock(plan: Plan, change: BlockChange, neighbours: readonly Change[]): boolean {
  const lines = plan.linesOf(change.file)
  const span = findBlock(lines, change)
  // Half of a block is an edited one.
  if (!span) return change.section !== undefined || lines.find([opening(change.marker)]).length === 0
  if (!isBlockIntact(lines, change)) return false
  plan.allowShowing(change.text + joinLines([opening(change.marker), closing(change.marker)]))
  const spans = change.spaced ? rangesWithBlankLine(lines, span, isMarker) : [span]
  plan.files.setText(change.file, cutWithLeastHarm(lines, spans, neighbours).text)
  return true
}

function mergingOf(
  plan: Plan,
  earlier: BlockChange,
  recipe: string,
  filled: (lines: string[], values: Map<string, string>) => string[],
): Merging | undefined {
  const present = plan.linesOf(earlier.file)
  const span = findBlock(present, earlier)
  if (!span) return undefined
  const { lines, values } = withoutSecrets(bodyOf(present, span), earlier)
  const write = (text: string): void => {
    const inside = filled(text.split('\n').slice(0, -1), values)
    plan.files.setText(earlier.file, present.replace([span[0] + 1, span[1] - 1], inside).text)
  }
  return { yours: joinLines(lines), base: earlier.text, recipe, write }
}
