// A local file whose name has {env}: one for each environment.
import { path } from '../system/node'
import { exists, listFolder } from '../system/read'
import { spellingsOf, USUAL_ENVIRONMENTS } from './environment-names'
import type { FileSettings } from './file-settings'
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
    const found = environmentsIn(root, filePattern)
    const isDist = (file: string): boolean =>
      distNames.some((name) =>
        [...USUAL_ENVIRONMENTS, ...found].some((each) => name.replaceAll('{env}', each) === file),
      )
    return [...new Set([...USUAL_ENVIRONMENTS, ...found])]
      .map((name) => ({ ...settings, file: filePattern.replaceAll('{env}', name) }))
      .filter(({ file }) => !isDist(file))
  })
  return { ...project, files }
}

function environmentsIn(root: string, pattern: string): string[] {
  const [before = '', after = ''] = pattern.split('{env}')
  const [start, [end = '']] = [before.slice(before.lastIndexOf('/') + 1), after.split('/')]
  return listFolder(root, path.posix.dirname(`${before}x`))
    .filter((name) => name.startsWith(start) && name.endsWith(end))
    .map((name) => name.slice(start.length, name.length - end.length))
    .filter((name) => /^\w[\w-]*$/.test(name) && !/^(?:dist|example|sample|template)$/.test(name))
}
