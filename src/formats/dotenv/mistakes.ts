// Lines of a .env file that likely give the app something else than their author meant. No finding quotes a value.
import { type Finding, findingAt } from '../../findings/finding'
import type { FindingCode } from '../../findings/table'
import { lineEnd, placeAt } from '../text/lines'
import { type Document, type Entry, textOf } from '../tree'
import { readAsDotenvDoes } from './other-reader'
import { type DotenvDocument, type DotenvEntry, passedOverLines } from './read'

export interface Readers {
  runsCommands: boolean
  /** The project's other reader expands references too, as Next and Vite do, so that `\$` is the right spelling. */
  othersExpand: boolean
  /** Whether `$name` in the value of `owner` picks up a variable that has nothing to do with the project. */
  isAccidental: (name: string, owner: string) => boolean
  /** Whether an example has the same text. Its authors use it, so `KEY=#remark` there is meant to be empty. */
  isInExample: (text: string) => boolean
}

type Words = [cause: string, fix: string]

export function mistakesIn(document: DotenvDocument, readers: Readers): Finding[] {
  const { entries, written } = document.root
  const findings = doubtfulLines(document)
  const warn = ({ key, start }: Entry, code: FindingCode, [cause, fix]: Words): void => {
    findings.push(findingAt({ ...placeAt(document, start), name: key }, code, `${key} ${cause}`, fix))
  }
  const overridden = new Map<string, Entry>()
  for (const entry of written) {
    const misspelt = !entry.isLoose && misspelling(document.text, entry, readers)
    if (misspelt) warn(entry, 'SPELLING', misspelt)
    const earlier = overridden.get(entry.key)
    if (earlier) {
      const { line } = placeAt(document, earlier.start)
      warn(entry, 'SET_TWICE', [`is also set on line ${line}; the last one wins.`, 'Keep one.'])
    }
    if (entries.get(entry.key) !== entry) overridden.set(entry.key, entry)
    if (!readers.runsCommands && entry.parts.some((part) => typeof part !== 'string' && part.kind === 'command'))
      warn(entry, 'COMMAND_NOT_RUN', [
        'has a $(command), which stays text.',
        'Turn "dotenv-commands" on, or put it in single quotes.',
      ])
  }
  return findings
}

/** What may keep a variable from the app altogether. */
export function doubtfulLines(document: DotenvDocument): Finding[] {
  // A comment of another style, a bare name for Compose, a [section] or a rule sets nothing in anybody's mind.
  const harmless = /^(?:\/\/|;|\/?\*|(?:export +)?[A-Z_][A-Z\d_]*\s*(?:#|$)|\[[^=]*\]$|\W*$)/
  const passed = passedOverLines(document).flatMap(({ start, text }) => {
    const cause = 'this line is not NAME=value, so it sets nothing.'
    return harmless.test(text)
      ? []
      : findingAt(placeAt(document, start), 'PASSED_OVER', cause, 'Fix it, or start it with #.')
  })
  const loose = document.root.written.flatMap(({ key, start, value, isLoose }) => {
    const cause = `${key} has a quote or a \${ that is out of place, so it is taken as text, as dotenv takes it.`
    return isLoose
      ? findingAt({ ...placeAt(document, start), name: key }, 'SPELLING', cause, adviceFor(textOf(value)))
      : []
  })
  return [...passed, ...loose, ...swallowedLines(document)]
}

/** Where the second stray quote ends its line, the text is also a well-formed value of several lines. */
function swallowedLines(document: DotenvDocument): Finding[] {
  return document.root.written.flatMap(({ key, start, valueStart, end }) => {
    const swallows = namesInside(document.text.slice(valueStart, end)).some(
      (name) => name === name.toUpperCase() || key !== key.toUpperCase(),
    )
    if (!swallows) return []
    const cause = `${key} runs on to line ${placeAt(document, end).line}, over lines that look like variables of their own.`
    const fix = 'Close its quote, or write it on one line with \\n in double quotes.'
    return findingAt({ ...placeAt(document, start), name: key }, 'SWALLOWED_LINES', cause, fix)
  })
}

function misspelling(text: string, entry: DotenvEntry, readers: Readers): Words | undefined {
  const { othersExpand, isAccidental, isInExample } = readers
  const { key, parts, valueStart, end } = entry
  const written = text.slice(valueStart, end)
  const rest = text.slice(end, lineEnd(text, end))
  const ours = textOf(entry.value)
  if (rest === '' && /^[\w./:@%+,=-]*$/.test(written)) return undefined
  const theirs = readAsDotenvDoes(text, valueStart)

  if (written === '' && rest.startsWith('#'))
    return isInExample(`${key}=${rest}`) && !/^#(?:[\da-f]{3}){1,2}$/i.test(rest)
      ? undefined
      : ['is empty, because # starts a comment.', adviceFor(rest)]
  if (isCutShort(written, rest))
    return ['is cut short at a space and #, which start a comment.', adviceFor(ours + rest)]
  if (/^"(?:[C-Zcd]:|\\|\.{1,2})(?=\\)/.test(written) && /[\r\n]/.test(theirs))
    return ['gets a line break from the \\n or \\r in its path.', adviceFor(written.slice(1, -1))]
  if (
    parts.some(
      (part) => typeof part !== 'string' && part.kind === 'reference' && !part.braced && isAccidental(part.name, key),
    )
  )
    return [
      'has a $word that is replaced by a variable of the shell.',
      `If that is meant, write \${word}. If not: ${adviceFor(ours)}`,
    ]

  if (ours === (othersExpand ? theirs.replaceAll('\\$', '$') : theirs)) return undefined
  if (/^(["']).*\1#/.test(written) && ours.startsWith(`${theirs}#`))
    return ['takes in the comment that touches its closing quote, which dotenv drops.', 'Put a space before the #.']
  if (ours.length > theirs.length && ours.includes('#'))
    return ['is whole here, but dotenv and "node --env-file" cut it at the #.', adviceFor(ours)]
  const fewer = (signs: RegExp): boolean => ours.split(signs).length < theirs.split(signs).length
  if (fewer(/["']/)) return ['loses the quotes inside it, which dotenv keeps.', adviceFor(theirs)]
  if (fewer(/\\/)) return ['loses a backslash, which dotenv keeps.', adviceFor(/\\["']/.test(written) ? ours : theirs)]
  return ['is read differently by dotenv.', adviceFor(ours)]
}

/** A bare value whose bracket or quote is only closed in what became its comment. */
function isCutShort(written: string, comment: string): boolean {
  if (/^["'`]/.test(written) || !comment.includes('#')) return false
  const count = (sign: string): number => written.split(sign).length - 1
  const isOpen = (opener: string, closer: string): boolean => count(opener) > count(closer) && comment.includes(closer)
  return isOpen('{', '}') || isOpen('[', ']') || (count('"') % 2 === 1 && comment.includes('"'))
}

/** The spelling that we, dotenv, Node, Symfony and a shell read alike. */
function adviceFor(meant: string): string {
  if (!/['\r]|\\$/.test(meant)) return 'Write it as the app should get it, in single quotes and with no escapes.'
  if (!/["$`\\\r]/.test(meant)) return 'Write it as the app should get it, in double quotes.'
  if (!/['\r]/.test(meant)) return 'Write it in single quotes, without the final backslash or with forward slashes.'
  return 'No spelling suits every reader: encode it, as base64 for example.'
}

/** Errors for those of the `wanted` names whose line is in the file, but is not read as theirs. */
export function hiddenVariables(local: Document, wanted: ReadonlySet<string>): Finding[] {
  const hidden = (start: number, name: string, cause: string, fix: string): Finding[] =>
    wanted.has(name) ? [findingAt({ ...placeAt(local, start), name }, 'HIDDEN_KEY', cause, fix)] : []
  // Two stray quotes have made the line a part of another value.
  const swallowed = [...local.root.entries.values()].flatMap(({ key, start, valueStart, end }) =>
    namesInside(local.text.slice(valueStart, end)).flatMap((name) => {
      const cause = `the quote of ${key} is only closed on line ${placeAt(local, end).line}, and swallows the line that sets ${name}.`
      return hidden(start, name, cause, `Close the quote, or set ${name} outside it.`)
    }),
  )
  // The line is mistyped, as in `NAME value`, and so is passed over.
  const mistyped = passedOverLines(local).flatMap(({ start, text }) => {
    const name = /^(?:(?:export|set|EXPORT|SET)\s+)?([\w.-]+)/.exec(text)?.[1]
    const fix = `Fix it, or delete it to get the default of ${name}.`
    return name === undefined ? [] : hidden(start, name, 'this line is not NAME=value.', fix)
  })
  return [...swallowed, ...mistyped]
}

/** Not the last line of a PEM key, which is base64 and may end in `=`. */
const ASSIGNMENT = /[\r\n][ \t]*(?:export[ \t]+)?(?![A-Za-z\d]+={1,2}(?:[\r\n]|$))([A-Za-z_][\w.-]*)[ \t]*=/g

/** The names that the later lines of a value would set, if they stood by themselves. */
function namesInside(written: string): string[] {
  if (!written.includes('=')) return []
  return Array.from(written.matchAll(ASSIGNMENT), ([, name = '']) => name)
}
