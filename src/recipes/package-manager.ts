import { readManifest } from '../project/manifest'
import { PACKAGE_MANAGERS, type PackageManager } from '../system/package-manager'
import { exists } from '../system/read'
import { foldersUpFrom } from './packages'

const MANAGERS = Object.keys(PACKAGE_MANAGERS) as PackageManager[]

/** The nearest `packageManager` field or lock file decides; else the manager that started us; else npm. */
export function packageManagerOf(root: string, userAgent: string | undefined): PackageManager {
  const named = (text: unknown): PackageManager | undefined =>
    MANAGERS.find((name) => name === String(text).split(/[@/]/)[0])
  for (const folder of foldersUpFrom(root)) {
    const found =
      named(readManifest(folder).packageManager) ??
      MANAGERS.find((name) => PACKAGE_MANAGERS[name].lockFiles.some((file) => exists(folder, file)))
    if (found) return found
    if (exists(folder, '.git')) break
  }
  return named(userAgent) ?? 'npm'
}

export function packageCommand(
  manager: PackageManager,
  action: 'add' | 'remove',
  specs: readonly string[],
  dev = false,
): string[] {
  const words = PACKAGE_MANAGERS[manager]
  return [manager, words[action], ...(dev ? [words.dev] : []), ...specs]
}
