import { isSameEnvironment } from '../../project/environment-names'
import { DEFAULT_FILE, readProject } from '../../project/project'
import { memberFolders } from '../../project/workspaces'
import { path } from '../../system/node'
import { changesBetween, type KeyChange, type LackingSecret, lackingSecrets } from './changes'
import { keysOf, layeredEnvironments, readPackage } from './keys'
import { type Range, rangeOf, workingTree } from './snapshot'

export interface DiffReport extends Pick<Range, 'from' | 'to' | 'hasDiverged'> {
  changes: KeyChange[]
  lackingSecrets: LackingSecret[]
}

/** Of the project and its workspace members. It reads no local file and no key. */
export function diff(root: string, spec: string | undefined): DiffReport {
  const { before, after, ...range } = rangeOf(root, spec)
  const report: DiffReport = { ...range, changes: [], lackingSecrets: [] }
  // A member with nothing of ours is not worth several calls of git.
  const members = (memberFolders(readProject(root)) ?? []).filter(
    (home) =>
      readProject(root, { home }).configured || after.names.includes(path.posix.join(home, `${DEFAULT_FILE}.dist`)),
  )
  const checkedOut = range.to === undefined ? after : workingTree(root)
  for (const home of ['.', ...members]) {
    const today = readPackage(checkedOut, home).files
    const [old, now] = [readPackage(before, home, today), readPackage(after, home, today)]
    const said = new Set<string>()
    const layered = [...layeredEnvironments(before, old), ...layeredEnvironments(after, now)]
    for (const environment of new Set([undefined, ...layered])) {
      const [oldKeys, keys] = [keysOf(before, old, environment), keysOf(after, now, environment)]
      for (const change of changesBetween(oldKeys, keys)) {
        if (!said.has(JSON.stringify(change))) report.changes.push({ ...change, environment })
        if (environment === undefined) said.add(JSON.stringify(change))
      }
      for (const secret of lackingSecrets(home, [old, now], oldKeys, keys)) {
        const environments = secret.environments.filter((name) => isSameEnvironment(name, environment ?? name))
        if (environments.length > 0 && !said.has(secret.name)) report.lackingSecrets.push({ ...secret, environments })
        if (environment === undefined) said.add(secret.name)
      }
    }
  }
  return report
}
