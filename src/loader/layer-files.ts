import type { FileCache } from '../checkout/file-cache'
import { formatOfName, isConfigFileName, isDotenv, unreadLanguageOf } from '../formats/registry'
import type { Document } from '../formats/tree'
import { spellingsOf } from '../project/environment-names'
import { ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists, listFolder } from '../system/read'
import { readModule } from './modules'

const MODULE = /\.[cm]?js$/

/** Symfony's usual files, lowest first. */
export function conventionalFiles(root: string, environment: string): string[] {
  const inConfig = listFolder(root, 'config')
  if (inConfig.length === 0) return []
  const spellings = spellingsOf(environment)
  const services = ['services', ...spellings.map((spelling) => `services_${spelling}`)].flatMap((stem) => [
    `${stem}.yml`,
    `${stem}.yaml`,
  ])
  return [
    ...['config/packages', ...spellings.map((spelling) => `config/packages/${spelling}`)].flatMap((folder) =>
      filesIn(root, folder),
    ),
    ...services.filter((name) => inConfig.includes(name)).map((name) => `config/${name}`),
  ]
}

export function filesIn(root: string, folder: string): string[] {
  return listFolder(root, folder)
    .filter((name) => !name.startsWith('.') && (isConfigFileName(name) || MODULE.test(name)))
    .map((name) => path.posix.join(folder, name))
}

/** A YAML file, a JSON file or a JS module; undefined if it does not exist. */
export function readConfigFile(files: FileCache, file: string): Document | undefined {
  if (MODULE.test(file)) return exists(files.root, file) ? readModule(files.root, file) : undefined
  if (!files.text(file)) return undefined
  const format = formatOfName(file)
  if (!isDotenv({ format }) && !unreadLanguageOf(file)) return files.document(file, format)
  const fix = 'Convert it to YAML or a JS module.'
  throw new ParamsError('BAD_IMPORT', ['a file of this kind cannot be imported.', fix], { file })
}
