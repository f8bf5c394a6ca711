// The files of a package that have to stay on this machine.

import { isDevelopmentOrTest } from '../../project/environment'
import type { Project } from '../../project/project'
import { privateFilesOf, vaultsOf } from '../../secrets/write/guard'
import { path } from '../../system/node'
import { listFolder } from '../../system/read'

const PERSONAL = /^\.env(?:\..+)?\.local$|^\.env\.local\.json$/

/** Whether or not they exist. */
export function localFilesOf({ root, home, files }: Project): string[] {
  const personal = listFolder(root, home).filter((name) => PERSONAL.test(name))
  const inHome = [...personal, '.params/removed.json'].map((name) => path.posix.join(home, name))
  return [...new Set([...files.map(({ file }) => path.posix.normalize(file)), ...inHome])]
}

/** Symfony has its users commit the key for dev. */
export function privateKeysOf(project: Project): string[] {
  const vaults = vaultsOf(project).filter(
    ({ kind, environment }) => kind === 'own' || !isDevelopmentOrTest(environment),
  )
  return [...new Set(vaults.flatMap(privateFilesOf))]
}
