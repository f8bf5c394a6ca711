type Piece<Style> = string | readonly [Style, string]

/** Words in double quotes may be a command to copy, so they stay on one line. */
const WORD = / *(?:(?:"[^"]*"|[^ ])+|$)/g
const INDENT = '  '

/** Breaks a line between words, and indents the rest. A cyan span is a command, and is never broken. */
export function wrapped<Style>(spans: readonly Piece<Style>[], columns: number): Piece<Style>[][] {
  const lines: Piece<Style>[][] = [[]]
  let width = 0
  let followsSpace = false
  for (const span of spans) {
    const [style, text] = typeof span === 'string' ? [undefined, span] : span
    for (const word of style === 'cyan' ? [text] : (text.match(WORD)?.filter(Boolean) ?? [])) {
      const mayBreak = (followsSpace || word.startsWith(' ')) && /\S/.test(word) && width > INDENT.length * 2
      const breaks = mayBreak && width + word.length >= columns
      if (breaks) lines.push([])
      const piece = breaks ? INDENT + word.trimStart() : word
      const line = lines.at(-1) as Piece<Style>[]
      const last = line.at(-1)
      // One run of a style gets one pair of escape codes.
      if (style && typeof last === 'object' && last[0] === style) line[line.length - 1] = [style, last[1] + piece]
      else line.push(style ? [style, piece] : piece)
      width = (breaks ? 0 : width) + piece.length
      followsSpace = word.endsWith(' ')
    }
  }
  return lines
}
