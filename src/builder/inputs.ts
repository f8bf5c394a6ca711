import type { Finding } from '../findings/finding'
import { type FormatName, rememberingParser } from '../formats/registry'
import { codePageFindings } from '../formats/text/code-pages'
import { readText, type TextFile } from '../formats/text/text-file'
import type { Document } from '../formats/tree'
import type { ProcessEnv } from '../project/block'
import { variableIn } from '../project/environment'
import { type Memory, readMemory } from '../project/memory'
import { readReceipt } from '../variables/receipt'
import { BuildSources } from './sources'

/** Reads each file once, and can tell later whether any of them has changed since. */
export class Inputs {
  readonly findings: Finding[] = []
  private readonly files = new Map<string, { file: TextFile | undefined; limit: number | undefined }>()
  private readonly parser = rememberingParser()

  private readonly memories = new Map<string, Memory>()
  readonly sources: BuildSources

  constructor(
    readonly root: string,
    readonly options: { processEnv: ProcessEnv; env?: string | undefined },
  ) {
    this.sources = new BuildSources(root, options.processEnv, options.env)
  }

  /** A variable of the real environment. An APP_ENV that an earlier load of ours has put there does not count. */
  variable(name: string): string | undefined {
    const { processEnv } = this.options
    return name === 'APP_ENV' && readReceipt(this.root, processEnv)?.names.has(name)
      ? undefined
      : variableIn(processEnv, name)
  }

  text(name: string, limit?: number): TextFile | undefined {
    const known = this.files.get(name)
    if (known) return known.file
    const file = readText(this.root, name, limit)
    this.files.set(name, { file, limit })
    if (file) this.findings.push(...codePageFindings(name, file))
    return file
  }

  memory(home: string): Memory {
    const memory = this.memories.get(home) ?? readMemory(this.root, home)
    this.memories.set(home, memory)
    return memory
  }

  /** One dist may feed several files, and a build that asks plans twice. */
  parse(name: string, format: FormatName, text: string): Document {
    return this.parser(format, text, name)
  }

  /** Returns whether anything had changed. */
  refresh(): boolean {
    let changed = false
    for (const [name, { file: old, limit }] of this.files) {
      const file = readText(this.root, name, limit)
      changed ||= file?.text !== old?.text || JSON.stringify(file?.encoding) !== JSON.stringify(old?.encoding)
      this.files.set(name, { file, limit })
    }
    if (changed) this.memories.clear()
    return changed
  }
}
