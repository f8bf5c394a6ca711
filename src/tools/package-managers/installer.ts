import { isJsonObject, type JsonObject } from '../../formats/json/data'
import { readText } from '../../formats/text/text-file'
import { foldersAbove } from '../../project/find'
import { readManifest } from '../../project/manifest'
import { ifPossible } from '../../system/errors'
import { exists } from '../../system/read'

const PACKAGE_MANAGERS = {
  pnpm: { lockFiles: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'add', remove: 'remove', dev: '--save-dev' },
  yarn: { lockFiles: ['yarn.lock'], add: 'add', remove: 'remove', dev: '--dev' },
  bun: { lockFiles: ['bun.lock', 'bun.lockb'], add: 'add', remove: 'remove', dev: '--dev' },
  npm: {
    lockFiles: ['package-lock.json', 'npm-shrinkwrap.json'],
    add: 'install',
    remove: 'uninstall',
    dev: '--save-dev',
  },
} as const

export type PackageManager = keyof typeof PACKAGE_MANAGERS

const MANAGERS = Object.keys(PACKAGE_MANAGERS) as PackageManager[]

export interface Installer {
  name: PackageManager
  /** Absolute: where its lock file and its settings are. */
  folder: string
  /** Major and minor; undefined where nothing tells. */
  version: [number, number] | undefined
  /** Whether everybody gets that version. */
  isPinned: boolean
}

/** The nearest `packageManager` field or lock file decides; else the manager that started us; else npm. */
export function installerOf(root: string, userAgent: string | undefined): Installer {
  const running = readSpec(userAgent)
  for (const folder of [root, ...foldersAbove(root)]) {
    const pinned = pinIn(readManifest(folder))
    if (pinned) return { ...pinned, folder, isPinned: true }
    const name = MANAGERS.find((each) => PACKAGE_MANAGERS[each].lockFiles.some((file) => exists(folder, file)))
    if (!name) continue
    const inUse = running?.name === name ? running.version : undefined
    const version = versionOfOldLock(name, folder) ?? inUse ?? lastUsedVersion(name, folder)
    return { name, folder, version, isPinned: false }
  }
  return { name: running?.name ?? 'npm', folder: root, version: running?.version, isPinned: false }
}

function pinIn({ packageManager, devEngines }: JsonObject): ReturnType<typeof readSpec> {
  const engine = isJsonObject(devEngines) && devEngines.packageManager
  const range = isJsonObject(engine) && /^[\^~]?(\d+\.\d+)[.\d]*$/.exec(String(engine.version))
  return readSpec(packageManager) ?? (range ? readSpec(`${engine.name}@${range[1]}`) : undefined)
}

/** Whatever runs here, the team's pnpm is 8 or older if its lock file is. Version 9.0 is shared by all later ones. */
function versionOfOldLock(name: PackageManager, folder: string): Installer['version'] {
  const start = name === 'pnpm' ? ifPossible(() => readText(folder, 'pnpm-lock.yaml')?.text.slice(0, 100)) : undefined
  return /^lockfileVersion: ['"]?[1-6]\b/m.test(start ?? '') ? [8, 0] : undefined
}

/** `pnpm@10.1.0`, or `pnpm/10.1.0` as in a user agent. */
function readSpec(text: unknown): Pick<Installer, 'name' | 'version'> | undefined {
  const [, word, major, minor] = /^(\w+)(?:[@/](\d+)\.(\d+))?/.exec(String(text)) ?? []
  const name = MANAGERS.find((each) => each === word)
  return name && { name, version: major === undefined ? undefined : [Number(major), Number(minor)] }
}

function lastUsedVersion(name: PackageManager, folder: string): Installer['version'] {
  if (name === 'yarn') return exists(folder, '.yarnrc.yml') || exists(folder, '.pnp.cjs') ? [2, 0] : undefined
  const record = name === 'pnpm' ? readText(folder, 'node_modules/.modules.yaml')?.text : undefined
  return readSpec(/packageManager"?: "?(\S+)/.exec(record ?? '')?.[1])?.version
}

export function packageCommand(
  { name, version, folder }: Installer,
  action: 'add' | 'remove',
  specs: readonly string[],
  { dev, isWorkspaceRoot }: { dev: boolean; isWorkspaceRoot: boolean },
): string[] {
  const words = PACKAGE_MANAGERS[name]
  // These two refuse to change a monorepo's root unless they are told that it is meant.
  const forRoot =
    name === 'pnpm'
      ? exists(folder, 'pnpm-workspace.yaml') && '-w'
      : name === 'yarn' && (version?.[0] ?? 1) === 1 && '-W'
  return [name, words[action], ...(dev ? [words.dev] : []), ...(isWorkspaceRoot && forRoot ? [forRoot] : []), ...specs]
}
