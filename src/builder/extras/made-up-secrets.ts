// In dev and test, a secret that the app may choose itself, such as JWT_SECRET, gets a random value if nobody gives one.
import { scalarOf } from '../../formats/tree'
import { MUST_FILL } from '../../guesses/must-fill/score'
import { randomSecret } from '../../guesses/self-made-secrets'
import { isMissing } from '../../sync/keys'
import { randomHex } from '../../system/node'
import type { FileInBuild } from '../file'
import type { Extra } from '../plan'

export function madeUpSecrets({ blanks, answers, liveEnvironment, strict, isCancelled }: FileInBuild): Extra {
  if (liveEnvironment !== undefined || strict || isCancelled) return {}
  return {
    whenMissing(key) {
      const { form, score = 0 } = blanks.get(key.path) ?? {}
      if (!form || score < MUST_FILL || !isMissing(key) || answers?.has(key.path)) return undefined
      return { source: 'generated', value: scalarOf(randomSecret(form, randomHex)), mayAsk: true }
    },
  }
}
