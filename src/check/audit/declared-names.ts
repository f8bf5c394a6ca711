// What the committed files declare, even as a comment, and which of them serve a source file.

import type { Checkout } from '../../checkout/checkout'
import { DOTENV } from '../../formats/dotenv/format'
import { isJsonObject, parseJsonObject } from '../../formats/json/data'
import { formatOf, isDotenv } from '../../formats/registry'
import { type Document, leavesOf } from '../../formats/tree'
import { openResolver } from '../../loader/resolver'
import { everyDistFile } from '../../project/dist-files'
import type { FileSettings } from '../../project/file-settings'
import { findName, nameOf } from '../../project/names'
import type { Project } from '../../project/project'
import { referencedNames } from '../../schema/references'
import { prefixedBindings } from '../../sync/env-map'
import { ifPossible } from '../../system/errors'
import { lazily } from '../../system/lazily'
import { path } from '../../system/node'
import { readPackage, secretsIn } from '../diff/keys'
import { workingTree } from '../diff/snapshot'
import type { Use } from './sources'

export interface DistFile {
  settings: FileSettings
  document: Document
}

/** Any folder with a package.json, whether it is a workspace member or not. */
interface AuditedPackage {
  dists: DistFile[]
  variables: Set<string>
  hasParameter?: (name: string) => boolean
}

const ASSIGNED = /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=/gm
const REFERENCED = /\benv\((?:[\w.-]*:)*([\w.-]+)\)/g

const namesIn = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, name = '']) => name)

export class DeclaredNames {
  readonly dists: DistFile[] = []
  private readonly byFolder = new Map<string, AuditedPackage>()

  constructor(checkout: Checkout, projects: readonly Project[], tracked: readonly string[]) {
    const { root } = checkout
    const manifests = tracked.filter((name) => path.posix.basename(name) === 'package.json')
    for (const folder of ['.', ...manifests.map((name) => path.posix.dirname(name))])
      this.byFolder.set(folder, { dists: [], variables: new Set() })
    for (const file of tracked) this.declare(file, variablesInFile(checkout, file))
    const tree = workingTree(root)
    for (const project of projects) {
      const { home, files } = project
      this.declare(`${home}/package.json`, secretsIn(readPackage(tree, home)))
      const dists = files.flatMap((settings) =>
        everyDistFile(root, settings).map((name) => ({ settings, document: checkout.document(name, settings.format) })),
      )
      for (const dist of dists) {
        this.dists.push(dist)
        this.around(dist.settings.file)[0]?.dists.push(dist)
        this.declare(dist.settings.file, variablesInDist(dist))
      }
      const own = this.byFolder.get(home)
      if (own) own.hasParameter = parameterFinder(project, dists)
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
    return scope.some(({ variables, hasParameter }) =>
      kind === 'variable' ? variables.has(name) : hasParameter?.(name),
    )
  }

  /** One of its own package, or else of one around it. A comment would break a .json file for those who use JSON.parse. */
  distFileFor({ kind, file }: Use): string | undefined {
    const able =
      this.around(file)
        .find(({ dists }) => dists.length > 0)
        ?.dists.filter(({ settings }) => settings.format !== 'json') ?? []
    return (able.find(({ settings }) => isDotenv(settings) === (kind === 'variable')) ?? able[0])?.document.file
  }

  /** Nearest first. */
  private around(file: string): AuditedPackage[] {
    const parts = path.posix.normalize(file).split('/')
    return parts.flatMap((_, count) => this.byFolder.get(parts.slice(0, -1 - count).join('/') || '.') ?? [])
  }
}

function parameterFinder({ root, home, files }: Project, dists: readonly DistFile[]): (name: string) => boolean {
  const commented = new Set([
    ...dists.flatMap(({ document }) => namesIn(document.text, formatOf(document).keyInComment)),
    ...files.flatMap(({ envMap }) => envMap.map(([name]) => name)),
  ])
  // Imports, config/packages and the built-in parameters declare some too.
  const resolver = lazily(() => openResolver({ cwd: path.resolve(root, home), processEnv: {} }, true))
  return (name) =>
    commented.has(name) ||
    commented.has(name.slice(name.lastIndexOf('.') + 1)) ||
    dists.some(({ settings, document }) => findName(settings, document.root, name)) ||
    ifPossible(() => resolver().lookup.find(name)) !== undefined
}

function variablesInDist({ settings, document }: DistFile): string[] {
  return [
    ...namesIn(document.text, DOTENV.keyInComment),
    ...(isDotenv(settings) ? document.root.entries.keys() : namesIn(document.text, REFERENCED)),
    ...settings.envMap.map(([, variable]) => variable),
    ...prefixedBindings(settings, document.root).map(({ variable }) => variable),
  ]
}

/** Next and Vite projects commit .env.development and its kin, not every example is adopted, and a script may set a variable. */
function variablesInFile(checkout: Checkout, file: string): string[] {
  const text = (): string | undefined => checkout.text(file)?.text
  const name = path.posix.basename(file)
  if (/^\.env(?:\.|$)/.test(name))
    return [ASSIGNED, DOTENV.keyInComment].flatMap((pattern) => namesIn(text() ?? '', pattern))
  const manifest = name === 'package.json' ? ifPossible(() => parseJsonObject(text() ?? '{}', file)) : undefined
  const scripts = isJsonObject(manifest?.scripts) ? manifest.scripts : {}
  // The scripts for tests set what the app needs from elsewhere.
  return Object.entries(scripts).flatMap(([script, line]) =>
    /test|e2e/.test(script) ? [] : namesIn(String(line), /(?<![\w-])([A-Z][A-Z\d_]*)=/g),
  )
}

/** The names that a dist file sets and that none of its own values refers to. */
export function unreferencedKeys({ settings, document }: DistFile): string[] {
  const referenced = new Set(referencedNames(document.text))
  const { base, parameterKeys } = settings
  return leavesOf({ path: [], value: document.root })
    .filter(({ path: keys }) => keys.length > base.length && (parameterKeys?.includes(keys[0] ?? '') ?? true))
    .map(({ path: keys }) => nameOf(settings, keys.slice(0, base.length + 1)))
    .filter((name, index, names) => name !== names[index - 1] && !referenced.has(name) && !name.startsWith('env('))
}
