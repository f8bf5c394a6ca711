import { didYouMean } from '../../findings/suggest'
import { prefixesOf } from '../../formats/path-map'
import { nodeAt } from '../../formats/tree'
import { nameMatcher, nameOf } from '../../project/names'
import { ParamsError, throwIfAny } from '../../system/errors'
import type { Draft } from '../draft'

/** Each name given to `--reask` has to lead to a question. */
export function refuseUnknownNames(drafts: readonly Draft[], patterns: readonly string[]): void {
  const asked = drafts.flatMap(({ input, plan }) =>
    plan.questions.flatMap(({ path }) => prefixesOf(path)).map((path) => nameOf(input.settings, path)),
  )
  const known = drafts.flatMap(({ input: { settings, dist } }) => {
    const parameters = nodeAt(dist.document.root, settings.base)
    return parameters?.kind === 'map' ? [...parameters.entries.keys()] : []
  })
  const unmatched = patterns.filter((pattern) => !asked.some(nameMatcher([pattern])))
  const explain = (pattern: string): string =>
    known.includes(pattern)
      ? `"${pattern}" is set from the environment or generated, so it is not asked for.`
      : `No parameter matches "${pattern}".${didYouMean(pattern, known)}`
  throwIfAny(unmatched.map((pattern) => new ParamsError('UNKNOWN_PARAMETER', explain(pattern))))
}
