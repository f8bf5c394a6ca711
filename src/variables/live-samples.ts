import type { Finding } from '../findings/finding'
import { unexpanded } from '../formats/dotenv/value'
import { textOf } from '../formats/tree'
import { isSampleSecret, sampleFinding } from '../guesses/samples'
import { isDevelopmentOrTest } from '../project/environment-names'
import { inEnvironment } from '../project/per-environment'
import type { Project } from '../project/project'
import { Schema } from '../schema/schema'
import { path } from '../system/node'
import { committedDefaults } from './committed-defaults'
import type { Variables } from './variables'

/** Secrets that reach the app with their committed value, from a file or the real environment, or that a build left empty. */
export function liveSampleVariables(variables: Variables, project: Project): Finding[] {
  const { environment } = variables
  if (isDevelopmentOrTest(environment)) return []
  const dists = committedDefaults(variables, project)
  const schema = new Schema(dists)
  const withholding = inEnvironment(project, () => environment).files.filter(({ withholdsSamples }) => withholdsSamples)
  return dists
    .flatMap(({ root }) => [...root.entries.values()])
    .flatMap(({ key: name, value }) => {
      const real = variables.real(name)
      const winner = real === undefined ? variables.definitionsOf(name).at(-1) : undefined
      const text = winner ? unexpanded(winner.parts) : real
      const isLeftEmpty =
        text === '' && withholding.some(({ file }) => path.posix.normalize(file) === winner?.place().file)
      if (text !== textOf(value) && !isLeftEmpty) return []
      // An empty one lets the vault's secret through, and one that hides it has a finding that says more.
      if ((winner && variables.isInVault(name)) || !isSampleSecret([name], value, schema.at([name]))) return []
      return sampleFinding({ ...winner?.place(), name }, isLeftEmpty ? 'empty' : 'sample', environment)
    })
}
