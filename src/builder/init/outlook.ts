import { isDevelopmentOrTest } from '../../project/environment-names'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { environmentNamedIn } from '../../variables/environment-name'
import { Inputs } from '../inputs'
import { bareInput } from '../plan/input'
import { planFile } from '../plan/plan-file'
import { withinLimit } from '../questions/ask'
import { readDist } from '../read-dist'

/** The names that a developer's fresh clone is asked for. */
export function questionsOfFreshClone(root: string, files: readonly FileSettings[]): string[] {
  const inputs = new Inputs(root, { processEnv: {}, env: 'dev' })
  const questions = files.flatMap((settings) => {
    const dist = readDist(inputs, settings, { ifPresent: true })
    if (typeof dist === 'string') return []
    const named = /(?:^|\/)\.env(?:\.local)?$/.test(settings.file) ? environmentNamedIn(dist.document) : 'dev'
    const liveEnvironment = isDevelopmentOrTest(named) ? undefined : named
    const plan = planFile({ ...bareInput({ settings, dist, local: undefined }), liveEnvironment }, () => '')
    return plan.questions.map((question) => ({ ...question, name: nameOf(settings, question.path) }))
  })
  const asked = withinLimit(questions)
  return questions.filter((question) => asked.has(question)).map(({ name }) => name)
}
