import { nodeAt, type Path, pathId, sameValue, scalarOf, textOf, valueInTheWay } from '../../formats/tree'
import type { EnvOverride } from '../../project/env-map'
import { randomSecret } from '../../schema/blanks'
import type { OpenQuestion } from '../questions/select'
import { typedAnswer } from '../typed-answers'
import type { Recorder } from './recorder'

export function applyAnswers(recorder: Recorder, overrides: readonly EnvOverride[]): void {
  const { answers, dist, randomHex } = recorder.input
  for (const { path, value, missing, blank } of [...recorder.plan.questions, ...overtaken(recorder, overrides)]) {
    const given = answers?.get(pathId(path))
    const answer =
      given === 'random'
        ? scalarOf(randomSecret([...dist.schema.help(path), textOf(value)].join(' '), randomHex))
        : given
    if (typeof answer !== 'object' || (sameValue(answer, value) && !blank?.isWithheld)) continue
    recorder.plan.edits.push({ kind: 'set', path, value: answer })
    recorder.warnOfPercentSigns(path, answer)
    if (missing) continue
    recorder.note('set', path, { source: given === 'random' ? 'generated' : 'answer' })
    recorder.keepReplaced(path)
  }
}

/** Questions that were answered, and are no longer open: another install or an editor has written meanwhile. */
function overtaken(recorder: Recorder, overrides: readonly EnvOverride[]): OpenQuestion[] {
  const { answers = new Map(), dist, local, settings } = recorder.input
  const open = new Set([...recorder.plan.questions, ...overrides].map(({ path }) => pathId(path)))
  return [...answers].flatMap(([id, answer]): OpenQuestion[] => {
    const path = JSON.parse(id) as Path
    const [own, model] = [nodeAt(local?.root, path), nodeAt(dist.document.root, path)]
    // Enter for a random value does not displace one that somebody has put there.
    const wins =
      typeof answer === 'object' || (answer === 'random' && own && (textOf(own) === '' || sameValue(own, model)))
    if (open.has(id) || !wins) return []
    if (model && local && !valueInTheWay(local.root, path))
      return [{ path, value: own ?? scalarOf(null), missing: undefined }]
    recorder.plan.shelve.push(typedAnswer(settings, path, answer))
    const cause = `"${recorder.nameOf(path)}" has no place any more, so your answer is kept in .params/removed.json.`
    recorder.warn(path, 'ANSWER_KEPT', cause)
    return []
  })
}
