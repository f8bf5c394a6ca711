import { formatPlace, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { FINDINGS, type FindingCode, type Occasion, type Row, type Severity } from './table'

/** What a finding is about: a place, a parameter or variable, both or neither. */
export interface Subject {
  file?: string | undefined
  line?: number | undefined
  column?: number | undefined
  name?: string | undefined
}

/** It never holds a value. */
interface Statement extends Subject {
  cause: string
  /** Empty where there is no advice. */
  fix: string
  /** Lines of a committed file, to be shown below the message. */
  excerpt?: string[]
}

/** Something that is wrong, or likely to be. How serious it is depends on the occasion: see `rate`. */
export interface Finding extends Statement {
  code: FindingCode
  /** For one that stands for a ParamsError. */
  errorCode?: string
}

/** A finding as users and their programs get it. */
export interface RatedFinding extends Statement {
  code: string
  severity: Severity
}

export function findingAt({ file, line, column, name }: Subject, code: FindingCode, cause: string, fix = ''): Finding {
  return { code, name, file, line, column, cause, fix }
}

export function findingOf(error: ParamsError, code: FindingCode, name?: string): Finding {
  const { file, line, column, explanation } = error
  return { ...findingAt({ file, line, column, name }, code, ...explanation), errorCode: error.code }
}

export function errorOf({ code, file, line, column, cause, fix }: Finding | RatedFinding): ParamsError {
  return new ParamsError(code, [cause, fix], file === undefined ? undefined : { file, line, column })
}

/** Gives each finding its severity from the table, and leaves out those that are not reported on this occasion. */
export function rate(findings: readonly Finding[], occasion: Occasion): RatedFinding[] {
  return findings.flatMap(({ code, errorCode, ...statement }) => {
    const { [occasion]: severity, shownAs }: Row = FINDINGS[code]
    return severity ? { code: errorCode ?? shownAs ?? code, severity, ...statement } : []
  })
}

export function isError({ severity }: RatedFinding): boolean {
  return severity === 'error'
}

export function explanationIn({ cause, fix }: Statement): string {
  return `${cause} ${fix}`.trimEnd()
}

/** As one line: place, cause, fix. */
export function describeFinding(finding: Statement): string {
  const { file } = finding
  return file === undefined ? explanationIn(finding) : `${formatPlace({ ...finding, file })}: ${explanationIn(finding)}`
}

/** The first of each that would read the same. */
export function distinct<Item extends Statement>(findings: readonly Item[]): Item[] {
  const seen = new Set<string>()
  return findings.filter((finding) => seen.size < seen.add(describeFinding(finding)).size)
}

/** Returns what makes a workspace member's finding read right from the root. */
export function withinFolder(folder: string): (finding: Finding) => Finding {
  return (finding) => {
    const { file, cause } = finding
    if (folder === '.' || (file !== undefined && path.isAbsolute(file))) return finding
    return file === undefined
      ? { ...finding, cause: `in ${folder}: ${cause}` }
      : { ...finding, file: path.posix.join(folder, file) }
  }
}

const LIST_WIDTH = 150

/** The first names of a list that may be long. */
export function someOf(names: readonly string[]): string {
  let width = 0
  const shown = names.filter((name, index) => {
    width += name.length + 2
    return index === 0 || width <= LIST_WIDTH || (index === names.length - 1 && width - name.length - 2 <= LIST_WIDTH)
  })
  return shown.join(', ') + (shown.length < names.length ? ` and ${names.length - shown.length} more` : '')
}
