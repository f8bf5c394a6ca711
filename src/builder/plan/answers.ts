import { findingAt } from '../../findings/finding'
import { pathSet } from '../../formats/path-map'
import { nodeAt, type Path, sameValue, scalarOf, textOf, valueInTheWay } from '../../formats/tree'
import { randomSecret } from '../../guesses/self-made-secrets'
import { nameOf } from '../../project/names'
import type { RandomHex } from '../../schema/generated'
import { shelvingOfAnswer } from '../shelf'
import type { Answer, PlanInput } from './input'
import { percentSignsIn } from './percent-signs'
import type { OpenQuestion } from './questions'
import { joinSteps, replacing, type Step } from './step'

/** Puts what was typed in place of the defaults, and of the values that were asked for again. */
export function applyAnswers(
  input: PlanInput,
  questions: readonly OpenQuestion[],
  overridden: readonly Path[],
  randomHex: RandomHex,
): Step {
  const { answers } = input
  if (!answers) return {}
  const apply = ({ path, value, gap, blank }: OpenQuestion): Step => {
    const given = answers.get(path)
    const form = input.blanks.get(path)?.form
    const answer = given === 'random' && form ? scalarOf(randomSecret(form, randomHex)) : given
    if (typeof answer !== 'object' || (sameValue(answer, value) && !blank?.isWithheld)) return {}
    const change = { action: 'set', path, source: given === 'random' ? 'generated' : 'answer' } as const
    // The example has the placeholder, so the shelf need not keep it.
    const isUsual = sameValue(value, nodeAt(input.dist.document.root, path))
    return {
      edits: [{ kind: 'set', path, value: answer }],
      findings: percentSignsIn(input, path, answer),
      // The change for a new key is `fillGaps`'s to tell.
      ...(!gap && (blank && isUsual ? { changes: [change] } : replacing(input, change))),
    }
  }
  const stillOpen = pathSet([...questions.map(({ path }) => path), ...overridden])
  const late = answers.entries().filter(([path]) => !stillOpen.has(path))
  return joinSteps([...questions.map(apply), ...late.map(([path, answer]) => applyLate(input, path, answer, apply))])
}

/** For an answer whose question is no longer open, since another install or an editor has written meanwhile. */
function applyLate(input: PlanInput, path: Path, answer: Answer, apply: (question: OpenQuestion) => Step): Step {
  const { settings, dist, local } = input
  const [own, usual] = [nodeAt(local?.root, path), nodeAt(dist.document.root, path)]
  // Enter for a random value does not displace one that somebody has put there.
  const wins =
    typeof answer === 'object' || (answer === 'random' && own && (textOf(own) === '' || sameValue(own, usual)))
  if (!wins) return {}
  if (usual && local && !valueInTheWay(local.root, path))
    return apply({ path, value: own ?? scalarOf(null), gap: undefined })
  if (typeof answer !== 'object') return {}
  const name = nameOf(settings, path)
  const cause = `"${name}" was removed or changed while you were being asked, so your answer is kept in .params/removed.json.`
  return {
    shelve: [shelvingOfAnswer(settings, path, answer)],
    findings: [findingAt({ file: settings.file, name }, 'ANSWER_KEPT', cause)],
  }
}
