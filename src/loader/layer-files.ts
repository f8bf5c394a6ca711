import { JSON_COMMENTS } from '../formats/json/read'
import { formatOf, formatOfName, isConfigFileName, parseDocument, unreadLanguageOf } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import { type Document, MAX_DEPTH, nodeOf } from '../formats/tree'
import { spellingsOf } from '../project/environment-names'
import { ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists, listFolder } from '../system/read'
import { isPlainObject } from './data'
import { exportOf } from './modules'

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
export function readConfigFile(root: string, file: string): Document | undefined {
  if (MODULE.test(file)) return exists(root, file) ? readModule(root, file) : undefined
  const text = readText(root, file)?.text
  if (text === undefined) return undefined
  const format = formatOfName(file)
  if (!formatOf({ format }).holdsVariables && !unreadLanguageOf(file)) return parseDocument(format, text, file)
  throw new ParamsError(
    'BAD_IMPORT',
    ['a file of this kind cannot be imported.', 'Convert it to YAML or a JS module.'],
    {
      file,
    },
  )
}

function readModule(root: string, file: string): Document {
  const data = exportOf(root, file, 'BAD_IMPORT')
  const node = isPlainObject(data) && isData(data, 0) ? nodeOf(data) : undefined
  if (node?.kind === 'map') return { format: 'json', commentStyle: JSON_COMMENTS, file, text: '', root: node }
  throw new ParamsError('BAD_IMPORT', 'the module must export an object of plain data, as JSON could hold it.', {
    file,
  })
}

function isData(value: unknown, depth: number): boolean {
  if (Array.isArray(value) || isPlainObject(value))
    return depth < MAX_DEPTH && Object.values(value).every((item) => isData(item, depth + 1))
  return value === null || ['string', 'number', 'boolean', 'undefined'].includes(typeof value)
}
