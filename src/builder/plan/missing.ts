import { pathId } from '../../formats/tree'
import { isPlaceholder } from '../../schema/annotations'
import { requiredParts } from '../questions/select'
import type { Comparison, Parameter } from './compare'
import { secretFiller } from './generate'
import type { Recorder } from './recorder'
import { missingValue } from './value-findings'

/** Decides what becomes of each missing value: an answer, a generated secret, the default, or a problem. */
export function planMissing(
  recorder: Recorder,
  { missing, sections }: Comparison,
  supplied: ReadonlySet<string>,
): void {
  const { plan, input } = recorder
  const { answers, cancelled } = input
  const answered = new Set(
    plan.questions.filter(({ path }) => answers?.has(pathId(path))).map((question) => question.missing),
  )
  const asked = new Set(plan.questions.map((question) => question.missing))
  const fill = secretFiller(input.randomHex)
  const generate = ({ path, value }: Parameter): void => {
    for (const secret of fill(value, path)) plan.edits.push({ kind: 'set', ...secret })
  }

  for (const parameter of missing) {
    const { path, value } = parameter
    const answer = answers?.get(pathId(path))
    const isUnanswered = asked.has(parameter) && !answered.has(parameter)
    if (cancelled && isUnanswered) {
      recorder.unsettled.add(pathId(path))
      plan.edits.push({ kind: 'remove', path })
      continue
    }
    if (answer === undefined || answer === 'default') generate(parameter)
    if (isPlaceholder(value)) recorder.note('add', path, { source: 'generated' })
    else if (answered.has(parameter)) recorder.note('add', path, { source: 'answer' })
    else {
      recorder.note('add', path, { source: 'default', ...recorder.shown(path, value) })
      // At a terminal, strict mode leaves the values that `ask` passes over to their defaults.
      refuseDefault(recorder, parameter, supplied, input.strict === true && (!answers || isUnanswered))
    }
  }
  for (const section of sections) {
    generate(section)
    recorder.note('add', section.path, { source: 'section' })
  }
  if (cancelled)
    plan.edits = plan.edits.filter(({ kind, path }) => kind !== 'set' || !recorder.unsettled.has(pathId(path)))
}

function refuseDefault(recorder: Recorder, parameter: Parameter, supplied: ReadonlySet<string>, strict: boolean): void {
  const { context } = recorder
  const required = requiredParts(context.schema, parameter).filter(({ path }) => !supplied.has(pathId(path)))
  for (const { path } of required) recorder.report(path, missingValue(context, path, 'required'))
  if (strict && required.length === 0) recorder.report(parameter.path, missingValue(context, parameter.path, 'strict'))
}
