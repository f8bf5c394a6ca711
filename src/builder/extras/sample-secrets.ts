// Outside dev and test, a committed default may be public or meant for development. This leaves a sample secret empty,
// and names the values that are unfit.
import { unfitSecrets } from '../../checkout/unfit-secrets'
import { type Finding, findingAt, someOf } from '../../findings/finding'
import { leavesOf, listOf, nodeAt, scalarOf, textOf } from '../../formats/tree'
import { isDevelopmentValue } from '../../guesses/development-values'
import { sampleFinding } from '../../guesses/samples'
import { isSelfMade } from '../../guesses/self-made-secrets'
import { nameOf } from '../../project/names'
import { keyInFile, keyInLocal } from '../../sync/problems'
import type { FileInBuild } from '../file'
import type { Extra, Plan } from '../plan'

export function sampleSecrets(file: FileInBuild): Extra {
  const { blanks, liveEnvironment = '' } = file
  return {
    paths: blanks.entries().flatMap(([path, { isWithheld }]) => (isWithheld ? [path] : [])),
    defaultOf: ({ path, inDist }) =>
      blanks.get(path)?.isWithheld
        ? { source: 'default', value: inDist?.value.kind === 'list' ? listOf([]) : scalarOf('') }
        : undefined,
    remarks: (plan) => [
      ...developmentValues(file, plan, liveEnvironment),
      ...unfitSamples(file, plan, liveEnvironment),
    ],
  }
}

/** Only those that this build writes: on a server, a database may well be on localhost. */
function developmentValues({ settings }: FileInBuild, { changes, result }: Plan, environment: string): Finding[] {
  const names = (settings.isExample ? changes : [])
    .flatMap(({ path, source }) => {
      const value = source === 'default' && nodeAt(result, path)
      return value ? leavesOf({ path, value }) : []
    })
    .filter(({ path, value }) => isDevelopmentValue(path.at(-1) ?? '', textOf(value)))
    .map(({ path }) => nameOf(settings, path))
  if (names.length === 0) return []
  const cause = `the environment is "${environment}", but ${someOf(names)} got the example's value for development.`
  return [findingAt({ file: settings.file }, 'DEVELOPMENT_VALUE', cause, 'Set what is right for this machine.')]
}

function unfitSamples(file: FileInBuild, { result }: Plan, environment: string): Finding[] {
  return unfitSecrets(file.states.sources, result).flatMap(({ path, state }) => {
    const subject = keyInFile(file, path)
    // A later build names an empty one only if the app cannot do without it.
    const isOld =
      state === 'empty' && file.occasion === 'build' && keyInLocal(file, path) && !isSelfMade(subject.name, '')
    return isOld ? [] : sampleFinding(subject, state, environment)
  })
}
