import { isDevelopmentOrTest } from '../../project/environment-names'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { environmentNamedIn } from '../../variables/environment-name'
import { Inputs } from '../inputs'
import { planFile } from '../plan/plan-file'
import { questionsToPut } from '../questions/limit'
import { readDist } from '../read-dist'

/** The names that a developer's fresh clone is asked for. */
export function questionsOfFreshClone(root: string, files: readonly FileSettings[]): string[] {
  const options = { processEnv: {}, env: 'dev', ifPresent: true }
  const inputs = new Inputs(root, options)
  const nothing = (): undefined => undefined
  const questions = files.flatMap((settings) => {
    const dist = readDist(inputs, settings, options)
    if (typeof dist === 'string') return []
    const named = /(?:^|\/)\.env(?:\.local)?$/.test(settings.file) ? environmentNamedIn(dist.document) : 'dev'
    const plan = planFile({
      settings,
      dist,
      local: undefined,
      variable: nothing,
      supplierOf: nothing,
      findShelved: nothing,
      markOf: nothing,
      liveEnvironment: () => (isDevelopmentOrTest(named) ? undefined : named),
      randomHex: () => '',
    })
    return plan.questions.map((question) => ({ question, name: nameOf(settings, question.path) }))
  })
  const put = questionsToPut(questions.map(({ question }) => question))
  return questions.filter(({ question }) => put.has(question)).map(({ name }) => name)
}
