import { listOf, pathId, scalarOf, textOf } from '../../formats/tree'
import { asksToGenerate, isGenerated, withGenerated } from '../../schema/generated'
import type { Change } from '../api'
import { leavesOf, requiredParts } from '../questions/select'
import { blankOf } from './blanks'
import type { Comparison, Parameter } from './compare'
import { secretFiller } from './generate'
import type { Recorder } from './recorder'
import type { Supplied } from './supplied'
import { missingValue } from './value-findings'

/** Decides what becomes of each missing value: an answer, a generated secret, the default, or a problem. */
export function planMissing(
  recorder: Recorder,
  { missing, sections }: Comparison,
  supplied: ReadonlySet<string>,
  defaulted: readonly Supplied[],
): void {
  const { plan, input } = recorder
  const { answers, cancelled } = input
  const answered = new Set(
    plan.questions.filter(({ path }) => answers?.has(pathId(path))).map((question) => question.missing),
  )
  const asked = new Set(plan.questions.map((question) => question.missing))
  const fill = secretFiller(input.dist.document, input.randomHex)
  const generate = ({ path, value }: Parameter): void => {
    plan.edits.push(...fill(value, path).filter((edit) => !recorder.leftOut.has(pathId(edit.path))))
    for (const part of input.settings.withholdsSamples ? leavesOf({ path, value }) : []) {
      if (blankOf(input, part)?.isWithheld && !recorder.leftOut.has(pathId(part.path)))
        plan.edits.push({ kind: 'set', path: part.path, value: part.value.kind === 'list' ? listOf([]) : scalarOf('') })
    }
    if (!asksToGenerate(textOf(value)) || !asksToGenerate(withGenerated(textOf(value), () => ''))) return
    const fix = 'In the dist file, write %generate(secret)%, or %generate(secret, N)% for N bytes up to 9999.'
    recorder.warn(
      path,
      'BAD_GENERATE',
      `"${recorder.nameOf(path)}" has a %generate(..)% that cannot be filled in.`,
      fix,
    )
  }

  const blankMark = (parameter: Parameter): Pick<Change, 'blank'> =>
    input.settings.asksForBlanks && blankOf(input, parameter) ? { blank: true } : {}

  for (const parameter of missing) {
    const { path, value } = parameter
    const answer = answers?.get(pathId(path))
    const isUnanswered = asked.has(parameter) && !answered.has(parameter)
    if (cancelled && isUnanswered) {
      recorder.unsettled.add(pathId(path))
      recorder.leaveOut(path)
      continue
    }
    if (answer === undefined || answer === 'default') generate(parameter)
    if (isGenerated(value)) recorder.note('add', path, { source: 'generated' })
    else if (answer === 'random') recorder.note('add', path, { source: 'generated' })
    else if (answered.has(parameter))
      recorder.note('add', path, { source: 'answer', ...(answer === 'default' && blankMark(parameter)) })
    else {
      recorder.note('add', path, { source: 'default', ...blankMark(parameter), ...recorder.shown(path, value) })
      // At a terminal, strict mode leaves the values that `ask` passes over to their defaults.
      refuseDefault(recorder, parameter, supplied, input.strict === true && (!answers || isUnanswered))
    }
  }
  for (const section of sections) {
    generate(section)
    recorder.note('add', section.path, { source: 'section' })
  }
  for (const { parameter, supplier } of defaulted) {
    generate(parameter)
    recorder.note('add', parameter.path, {
      source: 'default',
      suppliedBy: supplier.place,
      ...recorder.shown(parameter.path, parameter.value),
    })
  }
}

function refuseDefault(recorder: Recorder, parameter: Parameter, supplied: ReadonlySet<string>, strict: boolean): void {
  const { context } = recorder
  const required = requiredParts(context.schema, parameter).filter(({ path }) => !supplied.has(pathId(path)))
  for (const { path } of required) recorder.report(path, missingValue(context, path, 'required'))
  if (strict && required.length === 0) recorder.report(parameter.path, missingValue(context, parameter.path, 'strict'))
}
