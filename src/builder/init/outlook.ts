import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { readDist } from '../draft'
import { Inputs } from '../inputs'
import { planFile } from '../plan/plan-file'
import { questionsToPut } from '../questions/limit'

/** The names that a developer's fresh clone is asked for. */
export function questionsOfFreshClone(root: string, files: readonly FileSettings[]): string[] {
  const options = { processEnv: {}, env: 'dev', ifPresent: true }
  const inputs = new Inputs(root, options)
  const nothing = (): undefined => undefined
  const questions = files.flatMap((settings) => {
    const dist = readDist(inputs, settings, options)
    if (typeof dist === 'string') return []
    const plan = planFile({
      settings,
      dist,
      local: undefined,
      variable: nothing,
      supplierOf: nothing,
      findShelved: nothing,
      liveEnvironment: nothing,
      randomHex: () => '',
    })
    return plan.questions.map((question) => ({ question, name: nameOf(settings, question.path) }))
  })
  const put = questionsToPut(questions.map(({ question }) => question))
  return questions.filter(({ question }) => put.has(question)).map(({ name }) => name)
}
