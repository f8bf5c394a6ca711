import { formatPlace, ParamsError } from '../system/errors'
import { path } from '../system/node'

/** An error fails a command, a warning fails only `check --strict`, and a note fails nothing. */
export type Severity = 'error' | 'warning' | 'note'

/** What a finding is about: a place, a parameter or variable, both or neither. */
export interface Subject {
  file?: string | undefined
  line?: number | undefined
  column?: number | undefined
  name?: string | undefined
}

/** Something that is wrong, or likely to be. It never holds a value. */
export interface Finding extends Subject {
  code: string
  severity: Severity
  cause: string
  /** Empty where there is no advice. */
  fix: string
}

export function warningAt({ file, line, column, name }: Subject, code: string, cause: string, fix = ''): Finding {
  return { code, severity: 'warning', name, file, line, column, cause, fix }
}

export function errorAt(subject: Subject, code: string, cause: string, fix = ''): Finding {
  return { ...warningAt(subject, code, cause, fix), severity: 'error' }
}

export function noteAt(subject: Subject, code: string, cause: string, fix = ''): Finding {
  return { ...warningAt(subject, code, cause, fix), severity: 'note' }
}

export function isError({ severity }: Finding): boolean {
  return severity === 'error'
}

export function explanationIn({ cause, fix }: Finding): string {
  return `${cause} ${fix}`.trimEnd()
}

/** As one line: place, cause, fix. */
export function describeFinding(finding: Finding): string {
  const { file } = finding
  return file === undefined ? explanationIn(finding) : `${formatPlace({ ...finding, file })}: ${explanationIn(finding)}`
}

/** The first of each that would read the same. */
export function distinct(findings: readonly Finding[]): Finding[] {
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

/** Our errors give the cause in their first sentence, and the fix after it. */
export function findingOf({ code, message, file, line, column }: ParamsError, name?: string): Finding {
  const prefix = file === undefined ? '' : `${formatPlace({ file, line, column })}: `
  const explanation = message.startsWith(prefix) ? message.slice(prefix.length) : message
  const end = explanation.search(/(?<=\.) (?=[A-Z])|$/)
  return errorAt({ file, line, column, name }, code, explanation.slice(0, end), explanation.slice(end + 1))
}

export function errorOf(finding: Finding): ParamsError {
  const { code, file, line, column } = finding
  return new ParamsError(code, explanationIn(finding), file === undefined ? undefined : { file, line, column })
}
