// A local file whose name has {env}: one for each environment.
import { exists } from '../system/read'
import { environmentsIn, everyDistFile } from './dist-files'
import { spellingsOf, USUAL_ENVIRONMENTS } from './environment-names'
import type { FileSettings } from './file-settings'
import { isInNodeModules } from './installed'
import type { Project } from './project'

/** A file that exists under either spelling of the name is kept to. */
export function inEnvironment(project: Project, environmentOf: (settings: FileSettings) => string): Project {
  const files = project.files.map((settings) => {
    const { filePattern } = settings
    if (filePattern === undefined) return settings
    const names = spellingsOf(environmentOf(settings)).map((name) => filePattern.replaceAll('{env}', name))
    return { ...settings, file: names.findLast((name) => exists(project.root, name)) ?? names.at(-1) ?? '' }
  })
  return { ...project, files }
}

/** With a copy of such an entry for each usual environment, and for each other that has a file. */
export function inEveryEnvironment(project: Project): Project {
  const { root } = project
  const distNames = project.files.flatMap(({ distFiles }) => distFiles.flat())
  const files = project.files.flatMap((settings) => {
    const { filePattern } = settings
    if (filePattern === undefined) return settings
    const environments = [...new Set([...USUAL_ENVIRONMENTS, ...environmentsIn(root, filePattern)])]
    const isDist = (file: string): boolean =>
      distNames.some((name) => environments.some((each) => name.replaceAll('{env}', each) === file))
    return environments
      .map((name) => ({ ...settings, file: filePattern.replaceAll('{env}', name) }))
      .filter(({ file }) => !isDist(file))
  })
  return { ...project, files }
}

/** The local files of all environments, whether or not they exist. */
export function everyLocalFile(project: Project): string[] {
  return [...inEveryEnvironment(project).files, ...project.textFiles].map(({ file }) => file)
}

/** The dist files and examples of all environments, but for those that an installed package brings. */
export function distFilesToCommit(project: Project): string[] {
  const { root, files, textFiles } = project
  const all = [
    ...files.flatMap((settings) => everyDistFile(root, settings)),
    ...textFiles.map(({ example }) => example),
  ]
  const local = everyLocalFile(project)
  return all.filter((file) => !isInNodeModules(file) && !local.includes(file))
}
