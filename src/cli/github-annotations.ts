// Findings as GitHub Actions' workflow commands, which show them beside the lines of a pull request.

import { explanationIn, type RatedFinding } from '../findings/finding'
import type { Severity } from '../findings/table'
import type { ProcessEnv } from '../project/block'
import { path } from '../system/node'

const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', note: 'notice' }

/** None outside GitHub Actions. Their paths start from the repository, wherever in it the project is. */
export function githubAnnotations(findings: readonly RatedFinding[], root: string, processEnv: ProcessEnv): string[] {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE: workspace = root } = processEnv
  if (GITHUB_ACTIONS !== 'true') return []
  return findings.map((finding) => {
    const { severity, code, file, line, column } = finding
    const inRepository = file && path.relative(workspace, path.resolve(root, file)).split(path.sep).join('/')
    const properties = Object.entries({ file: inRepository, line, col: column, title: code })
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`)
    return `::${LEVELS[severity]} ${properties.join(',')}::${escaped(explanationIn(finding), /[%\r\n]/g)}`
  })
}

const escaped = (text: string, special: RegExp): string => text.replace(special, (sign) => encodeURIComponent(sign))
