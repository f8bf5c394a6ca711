// Two quotes that were never meant as a pair turn the lines between them into one value.

/** Not the last line of a PEM key, which is base64 and may end in `=`. */
const ASSIGNMENT = /[\r\n][ \t]*(?:export[ \t]+)?(?![A-Za-z\d]+={1,2}(?:[\r\n]|$))([A-Za-z_][\w.-]*)[ \t]*=/g

/** The names that the later lines of a value would set, if they stood by themselves. */
export function namesInside(written: string): string[] {
  if (!written.includes('=')) return []
  return Array.from(written.matchAll(ASSIGNMENT), ([, name = '']) => name)
}

/** `quoted` runs from quote to quote. `goesOn` says that text follows, so that the second looks like an opening quote. */
export function areStrayQuotes(quoted: string, goesOn: boolean): boolean {
  const endsInComment = /[\r\n][ \t]*#[^\r\n]*$/.test(quoted)
  const hidesAssignment = /[\r\n][ \t]*(?:export[ \t]+)?[A-Za-z_][\w.-]*[ \t]*=/.test(quoted)
  // As in DIR="C:\temp\", where the backslash escapes the quote that was to close the value.
  const closerIsEscaped = /^"[^"\r\n]*\\"[ \t]*(?:#.*)?[\r\n]/.test(quoted)
  return goesOn ? hidesAssignment || endsInComment : hidesAssignment && closerIsEscaped
}
