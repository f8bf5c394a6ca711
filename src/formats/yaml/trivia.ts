import { isLineBreak, lineEnd } from '../text/lines'

/** The next offset that is not white space, a comment, or one of the characters in `also`. */
export function skipTrivia(text: string, offset: number, also = ''): number {
  let at = offset
  for (let character = text[at]; character !== undefined; character = text[at]) {
    if (character === '#') at = lineEnd(text, at)
    else if (character === ' ' || character === '\t' || isLineBreak(character) || also.includes(character)) at++
    else break
  }
  return at
}
