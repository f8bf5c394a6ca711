// In a monorepo, a vault mostly belongs to one package, while commands are typed at the root.

import { readProject } from '../../../project/project'
import { memberFolders } from '../../../project/workspaces'
import { vaultsOf } from '../../../secrets/write/guard'
import { attempt, ParamsError } from '../../../system/errors'

/** The packages of a monorepo that have a vault, if its root has none. */
export function packagesWithVaults(root: string): string[] {
  const homes = attempt(() => {
    const top = readProject(root)
    const members = vaultsOf(top).length > 0 ? [] : (memberFolders(top) ?? [])
    return members.filter((home) => vaultsOf(readProject(root, { home })).length > 0)
  })
  return homes instanceof ParamsError ? [] : homes
}

export const wordsOnPackages = (homes: readonly string[]): string =>
  `This is a monorepo's root, which has no vault. Add ${homes.map((home) => `--cwd ${home}`).join(' or ') || "--cwd and a package's folder"}.`
