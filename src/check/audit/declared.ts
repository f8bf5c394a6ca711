// What a package's committed files declare, even as a comment.

import { isJsonObject, parseJsonObject } from '../../formats/json/data'
import { parseDocument } from '../../formats/registry'
import { readText } from '../../formats/text/text-file'
import { type Document, leavesOf } from '../../formats/tree'
import { openResolver } from '../../loader/open-resolver'
import { findDistFiles } from '../../project/dist-files'
import { prefixedBindings } from '../../project/env-map'
import type { FileSettings } from '../../project/file-settings'
import { findName, nameOf } from '../../project/names'
import type { Project } from '../../project/project'
import { referencedNames } from '../../schema/references'
import { attempt, ParamsError } from '../../system/errors'
import { lazily } from '../../system/lazily'
import { path } from '../../system/node'
import { layeredEnvironments, readPackage } from '../diff/keys'
import type { Snapshot } from '../diff/snapshot'

export interface DistFile {
  settings: FileSettings
  document: Document
}

export interface Declared {
  home: string
  dists: DistFile[]
  inVaults: string[]
  hasParameter: (name: string) => boolean
}

const COMMENTED_VARIABLE = /^[ \t]*(?:#+|\/\/)[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=/gm
const COMMENTED_KEY = /^[ \t]*(?:#+|\/\/)[ \t]*["']?([\w.-]+)["']?[ \t]*:(?=\s)/gm
const ASSIGNED = /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=/gm
const REFERENCED = /\benv\((?:[\w.-]*:)*([\w.-]+)\)/g

const namesIn = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, name = '']) => name)

export function declaredBy({ root, home, files }: Project, tree: Snapshot): Declared {
  const own = readPackage(tree, home)
  const dists = files.flatMap((settings) => {
    const names = ['dev', ...layeredEnvironments(tree, own)].flatMap(
      (environment) => findDistFiles(root, settings, () => environment).present,
    )
    return [...new Set(names)].map((name) => ({
      settings,
      document: parseDocument(settings.format, readText(root, name)?.text ?? '', name),
    }))
  })
  const inVaults = [...own.vaults.values()].flatMap((names) => [...names])
  const commented = new Set([
    ...dists.flatMap(({ settings, document }) =>
      namesIn(document.text, settings.holdsVariables ? COMMENTED_VARIABLE : COMMENTED_KEY),
    ),
    ...files.flatMap(({ envMap }) => envMap.map(([name]) => name)),
  ])
  // Imports, config/packages and the built-in parameters declare some too.
  const resolver = lazily(() => openResolver({ cwd: path.resolve(root, home), processEnv: {} }, true))
  const hasParameter = (name: string): boolean =>
    commented.has(name) ||
    commented.has(name.slice(name.lastIndexOf('.') + 1)) ||
    dists.some(({ settings, document }) => findName(settings, document.root, name)) ||
    attempt(() => resolver().lookup.find(name) !== undefined) === true
  return { home, dists, inVaults, hasParameter }
}

export function variablesInDist({ settings, document }: DistFile): string[] {
  return [
    ...namesIn(document.text, COMMENTED_VARIABLE),
    ...(settings.holdsVariables ? document.root.entries.keys() : namesIn(document.text, REFERENCED)),
    ...settings.envMap.map(([, variable]) => variable),
    ...prefixedBindings(settings, document.root).map(({ variable }) => variable),
  ]
}

/** Next and Vite projects commit .env.development and its kin, not every example is adopted, and a script may set a variable. */
export function variablesInFile(file: string, text: () => string | undefined): string[] {
  const name = path.posix.basename(file)
  if (/^\.env(?:\.|$)/.test(name))
    return [ASSIGNED, COMMENTED_VARIABLE].flatMap((pattern) => namesIn(text() ?? '', pattern))
  const manifest = name === 'package.json' ? attempt(() => parseJsonObject(text() ?? '{}', file)) : undefined
  const scripts = manifest instanceof ParamsError || !isJsonObject(manifest?.scripts) ? {} : manifest.scripts
  // The scripts for tests set what the app needs from elsewhere.
  return Object.entries(scripts).flatMap(([script, line]) =>
    /test|e2e/.test(script) ? [] : namesIn(String(line), /(?<![\w-])([A-Z][A-Z\d_]*)=/g),
  )
}

/** The names that a dist file sets and that none of its own values refers to. */
export function unreferencedKeys({ settings, document }: DistFile): string[] {
  const referenced = new Set(referencedNames(document.text))
  return leavesOf({ path: [], value: document.root })
    .filter(
      ({ path: keys }) =>
        keys.length > settings.base.length && (settings.parameterKeys?.includes(keys[0] ?? '') ?? true),
    )
    .map(({ path: keys }) => nameOf(settings, keys.slice(0, settings.base.length + 1)))
    .filter((name, index, names) => name !== names[index - 1] && !referenced.has(name) && !name.startsWith('env('))
}
