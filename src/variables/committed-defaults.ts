import type { Document } from '../formats/tree'
import { findDistFiles } from '../project/dist-files'
import { inEnvironment } from '../project/per-environment'
import type { Project } from '../project/project'
import { attempt, ParamsError } from '../system/errors'
import { path } from '../system/node'
import type { Variables } from './variables'

/** The dist files of the cascade: those that the block names, else the usual ones. */
export function committedDefaults(variables: Variables, project: Project): Document[] {
  const { root, files } = inEnvironment(project, () => variables.environment)
  const configured = files
    .filter(({ file, holdsVariables }) => holdsVariables && variables.files.isInCascade(path.resolve(root, file)))
    .flatMap((settings) => findDistFiles(root, settings, () => variables.environment).present)
    .map((name) => path.resolve(root, name))
  return (configured.length > 0 ? configured : ['.env.dist', '.env.example']).flatMap((name) => {
    // What is wrong with a dist file is the builder's to say.
    const document = attempt(() => variables.files.read(name))
    return document && !(document instanceof ParamsError) ? document : []
  })
}
