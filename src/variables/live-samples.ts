import type { Finding } from '../findings/finding'
import { unexpanded } from '../formats/dotenv/value'
import { textOf } from '../formats/tree'
import { isDevelopmentOrTest } from '../project/environment-names'
import type { Project } from '../project/project'
import { isSampleSecret, liveSample } from '../schema/samples'
import { Schema } from '../schema/schema'
import { committedDefaults } from './committed-defaults'
import type { Variables } from './variables'

/** Secrets that reach the app with their committed value, from a file or from the real environment. */
export function liveSampleVariables(variables: Variables, project: Project): Finding[] {
  const { environment } = variables
  if (isDevelopmentOrTest(environment)) return []
  const dists = committedDefaults(variables, project)
  const schema = new Schema(dists)
  return dists
    .flatMap(({ root }) => [...root.entries.values()])
    .flatMap(({ key: name, value }) => {
      const real = variables.real(name)
      const winner = real === undefined ? variables.definitionsOf(name).at(-1) : undefined
      const isLive = (winner ? unexpanded(winner.parts) : real) === textOf(value)
      // One that hides a secret of the vault has a finding that says more.
      if (!isLive || (winner && variables.isInVault(name)) || !isSampleSecret([name], value, schema.at([name])))
        return []
      return liveSample({ ...winner?.place(), name }, environment)
    })
}
