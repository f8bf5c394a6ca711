import type { Encoding } from '../formats/text/charsets'
import { bytesFor, decode } from '../formats/text/text-file'
import { ParamsError } from '../system/errors'
import { path } from '../system/node'
import { listFolder, statOf } from '../system/read'
import { readBytes } from '../system/read-bytes'
import { isLeftover } from '../system/temporary'

export interface FileState {
  name: string
  before: Buffer | undefined
  after: Buffer | undefined
  executable?: boolean
  encoding?: Encoding
}

/** The project's files as a plan would leave them. It reads the disk and never writes to it. */
export class PendingFiles {
  /** The innermost first. */
  readonly removedFolders: string[] = []
  readonly #files = new Map<string, FileState>()

  constructor(private readonly root: string) {}

  changed(): FileState[] {
    return [...this.#files.values()].filter(({ before, after }) =>
      before && after ? !before.equals(after) : before !== after,
    )
  }

  isFile(name: string): boolean {
    const known = this.#files.get(name)
    return known ? known.after !== undefined : statOf(this.root, name)?.isFile() === true
  }

  isFolder(name: string): boolean {
    if (statOf(this.root, name)?.isDirectory()) return !this.removedFolders.includes(name)
    return this.#holdsPlannedFile(name)
  }

  bytes(name: string): Buffer | undefined {
    return this.#state(name).after
  }

  text(name: string): string | undefined {
    const state = this.#state(name)
    if (!state.after) return undefined
    const { text, encoding } = decode(state.after, name)
    state.encoding ??= encoding
    return text
  }

  setBytes(name: string, after: Buffer | undefined, executable = false): void {
    Object.assign(this.#state(name), { after, executable, encoding: undefined })
  }

  /** In the file's own encoding: a converted file could not be given back as it was. */
  setText(name: string, text: string): void {
    const state = this.#state(name)
    const { bytes, converted } = bytesFor(name, text, state.encoding)
    if (converted)
      throw new ParamsError('ENCODING', 'its encoding lacks a character of the recipe. Save it as UTF-8.', {
        file: name,
      })
    state.after = bytes
  }

  /** The folders that a new file needs, the outermost first. Throws if something else is in its way. */
  missingFolders(name: string): string[] {
    const parts = name.split('/')
    const folders = parts.slice(1).map((_, index) => parts.slice(0, index + 1).join('/'))
    const obstacle = this.isFolder(name) ? name : folders.find((folder) => this.isFile(folder))
    if (obstacle === undefined) return folders.filter((folder) => !this.isFolder(folder))
    const explanation = `this ${obstacle === name ? 'folder' : 'file'} is in the way of the file ${name}. Move it away.`
    throw new ParamsError('NOT_A_FILE', explanation, { file: obstacle })
  }

  /** Returns whether the folder is gone. */
  removeFolderIfEmpty(name: string): boolean {
    if (!this.isFolder(name)) return true
    const isGone = (child: string): boolean =>
      this.removedFolders.includes(child) || (this.#files.get(child)?.before !== undefined && !this.isFile(child))
    const children = listFolder(this.root, name).filter((child) => !isLeftover(child))
    if (this.#holdsPlannedFile(name) || !children.every((child) => isGone(path.posix.join(name, child)))) return false
    this.removedFolders.push(name)
    return true
  }

  #holdsPlannedFile(folder: string): boolean {
    return [...this.#files.values()].some(({ name, after }) => after && name.startsWith(`${folder}/`))
  }

  #state(name: string): FileState {
    let state = this.#files.get(name)
    if (!state) {
      const before = readBytes(this.root, name)
      state = { name, before, after: before }
      this.#files.set(name, state)
    }
    return state
  }
}
