import { plainData } from '../formats/json/data'
import { placeAt } from '../formats/text/lines'
import { syntaxError } from '../formats/text/syntax-error'
import { readText } from '../formats/text/text-file'
import { childOf, type Document, isVacant, type Mapping, mappingOf, type Node } from '../formats/tree'
import { spellingsOf } from '../project/environment-names'
import { fileInPackage, isInNodeModules } from '../project/installed'
import { type CauseAndFix, catching, type ParamsError, type Place } from '../system/errors'
import { findFiles } from '../system/glob'
import { path } from '../system/node'
import { exists, realPath, statOf } from '../system/read'
import type { App } from './app'
import { filesIn, readConfigFile } from './layer-files'

const MAX_IMPORTS = 1000
const MAX_IMPORT_DEPTH = 100
const SETS_PARAMETERS = /setParameter|parameters\(\)|<parameter[\s>]|['"]parameters['"]/

/** Takes a file apart into layers, lowest first: what it imports, the file itself, then its `when@` block for this environment. */
export class Importer {
  private count = 0
  private readonly active: Document[] = []
  private readonly root: string

  constructor(
    private readonly app: App,
    /** The imports that only PHP can read are added to this list. */
    private readonly unread: Place[],
  ) {
    this.root = app.project.root
  }

  /** Where the root holds the parameters, a plain list called `imports` is one of them. */
  layersOf(document: Document, rootHoldsParameters: boolean): Document[] {
    const { entries } = document.root
    const list = entries.get('imports')?.value
    const isDirective = list && (!rootHoldsParameters || (list.kind === 'list' && childOf(list.items[0], 'resource')))
    const isOwn = (key: string): boolean => !key.startsWith('when@') && !(isDirective && key === 'imports')
    const conditional = spellingsOf(this.app.variables.environment).flatMap((spelling) =>
      this.block(document, `when@${spelling}`),
    )
    this.active.push(document)
    try {
      return [
        ...(isDirective ? this.importAll(document, list, rootHoldsParameters) : []),
        { ...document, root: mappingOf([...entries.values()].filter(({ key }) => isOwn(key))) },
        ...conditional.flatMap((root) => this.layersOf({ ...document, root }, rootHoldsParameters)),
      ]
    } finally {
      this.active.pop()
    }
  }

  private block(document: Document, key: string): Mapping[] {
    const entry = document.root.entries.get(key)
    if (!entry || isVacant(entry.value)) return []
    if (entry.value.kind === 'map') return [entry.value]
    throw syntaxError(document, entry.start, `"${key}" must hold top-level keys, such as "parameters".`, 'NOT_A_MAP')
  }

  private importAll(document: Document, list: Node, rootHoldsParameters: boolean): Document[] {
    const items = isVacant(list) ? [] : list.kind === 'list' ? list.items : [undefined]
    return items.flatMap((item) => {
      const fault = (code: string, explanation: CauseAndFix): ParamsError =>
        syntaxError(document, (item ?? list).start, explanation, code)
      const field = (key: string): unknown => plainData(childOf(item, key)?.value ?? mappingOf())
      const resource = item?.kind === 'scalar' ? item.value : field('resource')
      const ignored = childOf(item, 'ignore_errors') ? field('ignore_errors') : false
      if (
        typeof resource !== 'string' ||
        resource.includes('\0') ||
        (typeof ignored !== 'boolean' && ignored !== 'not_found')
      ) {
        throw fault(
          'BAD_IMPORT',
          '"imports" must be a list of { resource: PATH }, where ignore_errors may be true or not_found.',
        )
      }
      return this.filesFor(document, resource).flatMap((file) => {
        if (isForPhpAlone(this.root, resource, file)) {
          this.unread.push(placeAt(document, (item ?? list).start))
          return []
        }
        this.refuseCircleOrExcess(file, fault)
        const read = (): Document[] => {
          const imported = readConfigFile(this.app.files, file)
          if (imported || ignored) return imported ? this.layersOf(imported, rootHoldsParameters) : []
          const fix = 'Create it, or add "ignore_errors: not_found".'
          throw fault('BAD_IMPORT', [`the imported file ${file} does not exist.`, fix])
        }
        return catching(read, (error) => {
          if (ignored !== true || error.code === 'CIRCULAR_IMPORT' || error.code === 'LIMIT') throw error
          return []
        })
      })
    })
  }

  private filesFor({ file: importer }: Document, resource: string): string[] {
    const folder = path.dirname(importer)
    const written = resource
      .replace('%kernel.project_dir%', () => path.relative(path.resolve(this.root, folder), this.root) || '.')
      // A backslash is Windows' separator, unless it escapes a bracket.
      .replace(/\\(?![[\]{}()])/g, '/')
    const pattern = written.replaceAll('%kernel.environment%', this.app.variables.environment)
    const inFolder = (name: string): string =>
      (path.isAbsolute(name) ? name : path.join(folder, name)).split(path.sep).join('/')
    const isOwn =
      /^[./]/.test(pattern) || exists(this.root, inFolder(pattern.replace(/^(node_modules\/.*|[^/]*).*/, '$1')))
    const packaged =
      (isOwn ? undefined : fileInPackage(this.root, folder, pattern)) ?? this.besideDist(importer, pattern)
    const file = packaged ?? inFolder(pattern)
    const stats = statOf(this.root, file)
    if (stats ? stats.isFile() : !/[*?[{]/.test(pattern) || /^@[A-Z]/.test(pattern)) return [file]
    const matches = (): string[] =>
      packaged ? findFiles(this.root, [packaged]) : findFiles(path.resolve(this.root, folder), [pattern]).map(inFolder)
    // A pattern such as *.yaml also fits the file that it stands in.
    return (stats ? filesIn(this.root, file) : matches()).filter((name) => name !== importer)
  }

  /** A local file's imports were copied from its dist file. If an installed package has that, it may have the imported file too. */
  private besideDist(importer: string, resource: string): string | undefined {
    if (exists(this.root, path.join(path.dirname(importer), resource))) return undefined
    return this.app.project.files
      .flatMap(({ file, distFiles }) => (file === importer ? distFiles.flat().filter(isInNodeModules) : []))
      .map((dist) => path.posix.join(path.posix.dirname(dist), resource))
      .find((name) => exists(this.root, name) || findFiles(this.root, [name]).length > 0)
  }

  private refuseCircleOrExcess(file: string, fault: (code: string, explanation: CauseAndFix) => ParamsError): void {
    const identity = realPath(this.root, file)
    if (this.active.some((importer) => realPath(this.root, importer.file) === identity)) {
      const chain = [...new Set(this.active.map((importer) => importer.file)), file].join(' -> ')
      throw fault('CIRCULAR_IMPORT', [`files import each other in a circle: ${chain}.`, 'Break it.'])
    }
    if (++this.count > MAX_IMPORTS || this.active.length > MAX_IMPORT_DEPTH) {
      throw fault('LIMIT', [`imports go past the limit of 1,000 files, ${MAX_IMPORT_DEPTH} deep.`, 'Use fewer.'])
    }
  }
}

/** Whether an import can be passed over: a bundle's file, or PHP or XML that sets no parameter and so cannot override ours. */
function isForPhpAlone(root: string, resource: string, file: string): boolean {
  if (/^@[A-Z]\w*\//.test(resource)) return !exists(root, file)
  const text = /\.(?:php|xml)$/.test(file) ? readText(root, file)?.text : undefined
  return text !== undefined && !SETS_PARAMETERS.test(text)
}
