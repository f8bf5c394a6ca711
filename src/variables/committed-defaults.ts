// The defaults that the dist files give the variables, and the sample secrets among them that reach a deployed app.

import type { Finding } from '../findings/finding'
import { isDotenv } from '../formats/registry'
import { type Document, textOf } from '../formats/tree'
import { isSampleSecret, sampleFinding } from '../guesses/samples'
import { findDistFiles } from '../project/dist-files'
import { isDevelopmentOrTest } from '../project/environment-names'
import { inEnvironment } from '../project/per-environment'
import type { Project } from '../project/project'
import { Schema } from '../schema/schema'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import type { Variables } from './variables'

/** The dist files of the cascade: those that the block names, else the usual ones. */
export function committedDefaults(variables: Variables, project: Project): Document[] {
  const { root, files } = inEnvironment(project, () => variables.environment)
  const configured = files
    .filter((settings) => isDotenv(settings) && variables.files.isInCascade(path.resolve(root, settings.file)))
    .flatMap((settings) => findDistFiles(root, settings, () => variables.environment).present)
    .map((name) => path.resolve(root, name))
  const names = configured.length > 0 ? configured : ['.env.dist', '.env.example']
  // What is wrong with a dist file is the builder's to say.
  return names.flatMap((name) => ifPossible(() => variables.files.read(name)) ?? [])
}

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
      const winner = variables.winningLine(name)
      const text = winner?.text ?? variables.real(name)
      const isLeftEmpty =
        text === '' && withholding.some(({ file }) => path.posix.normalize(file) === winner?.place().file)
      if (text !== textOf(value) && !isLeftEmpty) return []
      // An empty one lets the vault's secret through, and one that hides it has a finding that says more.
      if ((winner && variables.isInVault(name)) || !isSampleSecret([name], value, schema.at([name]))) return []
      return sampleFinding({ ...winner?.place(), name }, isLeftEmpty ? 'empty' : 'sample', environment)
    })
}
