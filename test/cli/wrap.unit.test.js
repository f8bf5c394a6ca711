import { expect, test } from 'vitest'
import { renderLine } from '../../src/cli/output'
import { wrapped } from '../../src/cli/wrap'

const linesOf = (spans, columns) => wrapped(spans, columns).map((line) => renderLine(line, false).trimEnd())

test.each([
  [['one two three four five'], ['one two three', '  four five']],
  [
    [['red', 'error:'], ' run "params build -n" again'],
    ['error: run', '  "params build -n"', '  again'],
  ],
  [
    ['Now run: ', ['cyan', 'npx params build']],
    ['Now run:', '  npx params build'],
  ],
  [
    ['  ', ['bold', 'a-very-long-file-name'], ', from it'],
    ['  a-very-long-file-name,', '  from it'],
  ],
  [[], ['']],
])('%j breaks between words, and never in a command', (spans, lines) => expect(linesOf(spans, 16)).toEqual(lines))
