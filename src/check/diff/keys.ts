// What one revision's dist files and vaults declare.

import { displayValue } from '../../builder/display'
import { type JsonObject, parseJsonObject } from '../../formats/json/data'
import { formatOf, parseDocument } from '../../formats/registry'
import { wordsOfComment } from '../../formats/text/comments'
import { type Document, type Node, textOf } from '../../formats/tree'
import { marksIn } from '../../guesses/secrecy/marks'
import { MASK, masked } from '../../guesses/secrecy/mask'
import { isSecretName } from '../../guesses/secrecy/names'
import { parseEnvExpression } from '../../loader/template'
import { spellingsOf } from '../../project/environment-names'
import { type FileSettings, readBlock } from '../../project/file-settings'
import { blockIn } from '../../project/manifest'
import { nameOf, parametersIn } from '../../project/names'
import { DEFAULT_FILE } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import type { Annotations } from '../../schema/annotations'
import { isGenerated } from '../../schema/generated'
import { ENV_REFERENCE } from '../../schema/references'
import { combineDist } from '../../sync/dist'
import { path } from '../../system/node'
import type { Snapshot } from './snapshot'

export interface RevisionKey {
  settings: FileSettings
  /** The dist file that has it. */
  document: Document
  name: string
  /** Undefined for an option that a .env file only has as a comment. */
  value?: Node
  /** With secrets masked. */
  shown?: string
  annotations: Annotations
  isSecret: boolean
  help: string
  /** The variable that the key is, unless a build makes up its value. */
  asVariable?: string | undefined
  /** The other variables that give it its value. */
  variables: string[]
}

export interface Package {
  files: FileSettings[]
  /** By environment, the names of its secrets. */
  vaults: Map<string, Set<string>>
}

const VAULT_FILE =
  /^([^/]+)\/(?:(\w+)(?:-[\da-f]+)?\.sealed\.json|\1\.(\w+)\.[\da-f]{6}\.php|public-key\.json|\1\.encrypt\.public\.php)$/

/** `today` are the present entries. They stand in for those that a revision from before `init` lacks. */
export function readPackage(snapshot: Snapshot, home: string, today: readonly FileSettings[] = []): Package {
  const manifestAt = (name: string): JsonObject => {
    const file = path.posix.join(home, name)
    return parseJsonObject(snapshot.text(file) ?? '{}', snapshot.label(file))
  }
  const manifest = manifestAt('package.json')
  const block = blockIn(manifest) ?? blockIn(manifestAt('composer.json'))
  const folder = path.posix.join(home, projectSettings(manifest).secretsDir, '/')
  const vaults = new Map<string, Set<string>>()
  for (const name of snapshot.names.filter((each) => each.startsWith(folder))) {
    const [, environment, own, symfony] = VAULT_FILE.exec(name.slice(folder.length)) ?? []
    const secret = own ?? symfony
    if (environment) vaults.set(environment, vaults.get(environment) ?? new Set())
    if (environment && secret) vaults.get(environment)?.add(secret)
  }
  const source = snapshot.label(path.posix.join(home, 'package.json'))
  const own = readBlock(block ?? { file: DEFAULT_FILE }, home, source).files
  const isSameEntry = (one: FileSettings, other: FileSettings): boolean =>
    one.file === other.file || one.distFiles.flat().some((name) => other.distFiles.flat().includes(name))
  const lacks = (entries: readonly FileSettings[], entry: FileSettings): boolean =>
    !entries.some((each) => isSameEntry(each, entry))
  const kept = block ? own : own.filter((entry) => lacks(today, entry))
  return { files: [...kept, ...today.filter((entry) => lacks(kept, entry)).map(withEarlierNames)], vaults }
}

/** The names in all of its vaults. */
export function secretsIn({ vaults }: Package): string[] {
  return [...vaults.values()].flatMap((names) => [...names])
}

/** The example may have had another of the usual names. */
function withEarlierNames(settings: FileSettings): FileSettings {
  const { file, distFiles } = settings
  const { dir, name, ext } = path.posix.parse(file)
  const usual = ['example', 'sample', 'template', 'dist'].flatMap((word) => [
    `${file}.${word}`,
    path.posix.join(dir, `${name}.${word}${ext}`),
  ])
  return { ...settings, distFiles: distFiles.map((names, index) => (index === 0 ? [...names, ...usual] : names)) }
}

/** Those that have a dist file of their own. */
export function layeredEnvironments({ names }: Snapshot, { files }: Package): string[] {
  const patterns = files.flatMap(({ distFiles }) => distFiles.flat())
  const others = names.filter((name) => !patterns.includes(name))
  return patterns.flatMap((pattern) => {
    const [start = '', end] = path.posix.normalize(pattern).split('{env}')
    const fits = end === undefined ? [] : others.filter((name) => name.startsWith(start) && name.endsWith(end))
    return fits
      .map((name) => name.slice(start.length, name.length - (end ?? '').length))
      .filter((name) => /^[\w.-]+$/.test(name))
  })
}

export function keysOf(snapshot: Snapshot, { files }: Package, environment: string | undefined): RevisionKey[] {
  return files.flatMap((settings) => {
    const layers = settings.distFiles.flatMap(([first = '', ...others]) =>
      first.includes('{env}')
        ? (environment ? spellingsOf(environment) : []).map((spelling) => [first.replaceAll('{env}', spelling)])
        : [[first, ...others]],
    )
    const [first, ...rest] = layers.flatMap((names) => {
      for (const name of names) {
        const text = snapshot.text(name)
        if (text !== undefined) return parseDocument(settings.format, text, snapshot.label(name))
      }
      return []
    })
    if (!first) return []
    const { document, schema } = combineDist(settings, [first, ...rest])
    const markOf = marksIn([schema], [document], (keys) => nameOf(settings, keys))
    const keys = parametersIn(settings, document.root)
      .filter((leaf) => leaf.path.length > settings.base.length)
      .map(({ path: keyPath, value }): RevisionKey => {
        const [name, variable] = [nameOf(settings, keyPath), formatOf(settings).variableOf(keyPath)]
        return {
          settings,
          document,
          name,
          value,
          shown: isGenerated(value) ? textOf(value) : displayValue(markOf, keyPath, value),
          annotations: schema.at(keyPath),
          isSecret: masked(textOf(value) || '?', keyPath, markOf) === MASK,
          help: schema.summary(keyPath),
          asVariable: isGenerated(value) ? undefined : variable,
          variables: isGenerated(value) || variable ? [] : variablesOf(settings, name, value),
        }
      })
    const options = formatOf(settings)
      .options(document)
      .map(({ name, above }): RevisionKey => {
        const help = above.map(({ text }) => wordsOfComment(text)).join(' ')
        return {
          settings,
          document,
          name,
          annotations: {},
          isSecret: isSecretName(name),
          help: help.trim(),
          variables: [],
        }
      })
    return [...keys, ...options]
  })
}

function variablesOf({ envMap }: FileSettings, name: string, value: Node): string[] {
  const references = textOf(value)
    .split(ENV_REFERENCE)
    .filter((_, index) => index % 2 === 1)
  return [
    ...envMap.flatMap(([mapped, variable]) => (mapped === name ? variable : [])),
    ...references.flatMap((reference) => parseEnvExpression(reference.slice(1, -1))?.variable ?? []),
  ]
}
