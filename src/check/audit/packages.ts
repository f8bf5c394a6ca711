// Which examples serve a source file. A package is any folder with a package.json, whether it is a workspace member or not.

import { path } from '../../system/node'
import type { Snapshot } from '../diff/snapshot'
import type { Declared, DistFile } from './declared'
import { variablesInDist, variablesInFile } from './declared'
import type { Use } from './sources'

interface AuditedPackage {
  folder: string
  dists: DistFile[]
  variables: Set<string>
}

export class Packages {
  private readonly byFolder = new Map<string, AuditedPackage>()

  constructor(
    private readonly projects: readonly Declared[],
    tree: Snapshot,
    tracked: readonly string[],
  ) {
    const manifests = tracked.filter((name) => path.posix.basename(name) === 'package.json')
    for (const folder of ['.', ...manifests.map((name) => path.posix.dirname(name))])
      this.byFolder.set(folder, { folder, dists: [], variables: new Set() })
    for (const file of tracked)
      this.declare(
        file,
        variablesInFile(file, () => tree.text(file)),
      )
    for (const { home, dists, inVaults } of projects) {
      this.declare(`${home}/package.json`, inVaults)
      for (const dist of dists) {
        this.around(dist.settings.file)[0]?.dists.push(dist)
        this.declare(dist.settings.file, variablesInDist(dist))
      }
    }
  }

  /** For the package that the file is in. */
  declare(file: string, names: readonly string[]): void {
    for (const name of names) this.around(file)[0]?.variables.add(name)
  }

  /** The root's code, and a package with no dist file, such as a shared library, may serve any other. */
  declares({ kind, name, file }: Use): boolean {
    const around = this.around(file)
    const scope = around.length > 1 && around[0]?.dists.length ? around : [...this.byFolder.values()]
    if (kind === 'variable') return scope.some(({ variables }) => variables.has(name))
    return this.projects.some(
      ({ home, hasParameter }) => scope.some(({ folder }) => folder === home) && hasParameter(name),
    )
  }

  /** One of its own package, or else of one around it. A comment would break a .json file for those who use JSON.parse. */
  distFileFor({ kind, file }: Use): string | undefined {
    const able =
      this.around(file)
        .find(({ dists }) => dists.length > 0)
        ?.dists.filter(({ settings }) => settings.format !== 'json') ?? []
    return (able.find(({ settings }) => settings.holdsVariables === (kind === 'variable')) ?? able[0])?.document.file
  }

  /** Nearest first. */
  private around(file: string): AuditedPackage[] {
    const parts = path.posix.normalize(file).split('/')
    return parts.flatMap((_, count) => this.byFolder.get(parts.slice(0, -1 - count).join('/') || '.') ?? [])
  }
}
