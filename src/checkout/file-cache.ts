import type { Finding } from '../findings/finding'
import { type FormatName, rememberingParser } from '../formats/registry'
import { codePageFindings } from '../formats/text/code-pages'
import { readText, type TextFile, UTF8 } from '../formats/text/text-file'
import type { Document } from '../formats/tree'
import { type DistFiles, findDistFiles } from '../project/dist-files'
import type { FileSettings } from '../project/file-settings'

/**
 * Reads and parses each file once. It is the part of `Checkout` that an app's start needs: the rest would bring git
 * into the app's bundle. Names start from `root`.
 */
export class FileCache {
  /** Doubts about the encodings of the files that have been read. */
  readonly findings: Finding[] = []
  /** Parses a text again only if it is not the one that the file had last. */
  readonly parse = rememberingParser()
  protected readonly files = new Map<string, { file: TextFile | undefined; limit: number | undefined }>()

  constructor(
    readonly root: string,
    private readonly environmentFor: (settings: FileSettings) => string,
  ) {}

  /** Undefined if the file does not exist. */
  text(name: string, limit?: number): TextFile | undefined {
    const known = this.files.get(name)
    if (known) return known.file
    const file = readText(this.root, name, limit)
    this.files.set(name, { file, limit })
    if (file && file.encoding !== UTF8) this.findings.push(...codePageFindings(name, file))
    return file
  }

  /** A file that does not exist reads as an empty one. */
  document(name: string, format: FormatName): Document {
    return this.parse(format, this.text(name)?.text ?? '', name)
  }

  /** The layers of an entry's dist file for this environment. */
  distFiles(settings: FileSettings): DistFiles {
    return findDistFiles(this.root, settings, () => this.environmentFor(settings))
  }

  /** Those layers, parsed. */
  layers(settings: FileSettings): Document[] {
    return this.distFiles(settings).present.map((name) => this.document(name, settings.format))
  }
}
