// Findings as GitHub Actions' workflow commands, which show them beside the lines of a pull request.

import { explanationIn, type RatedFinding } from '../findings/finding'
import type { Severity } from '../findings/table'
import { path } from '../system/node'
import type { Invocation } from './command'

const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', note: 'notice' }

/** None outside GitHub Actions. Their paths start from the repository, wherever in it the project is. */
export function printAnnotations({ root, flag, output }: Invocation, findings: readonly RatedFinding[]): void {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE: workspace = root } = process.env
  if (GITHUB_ACTIONS !== 'true') return
  for (const finding of findings) {
    const { severity, code, file, line, column } = finding
    const inRepository = file && path.relative(workspace, path.resolve(root, file)).split(path.sep).join('/')
    const properties = Object.entries({ file: inRepository, line, col: column, title: code })
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`)
    const text = `::${LEVELS[severity]} ${properties.join(',')}::${escaped(explanationIn(finding), /[%\r\n]/g)}`
    // The runner reads both streams, and stdout may have to stay JSON.
    output[flag('json') ? 'note' : 'line'](text)
  }
}

const escaped = (text: string, special: RegExp): string => text.replace(special, (sign) => encodeURIComponent(sign))
