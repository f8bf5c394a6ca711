import fc from 'fast-check'
import { expect, test } from 'vitest'
import { planText } from '../../src/builder/text/plan'

/** A `|` stands for a line break. */
const text = (lines) => lines && `${lines.replaceAll('|', '\n')}\n`
const plan = (earlier, example, own) => planText({ earlier: text(earlier), example: text(example), own: text(own) })

test.each([
  ['a change elsewhere', 'a = 1|b = 2|c = 3', 'a = 1|b = 2|c = 4', 'a = 9|b = 2|c = 3', 'a = 9|b = 2|c = 4'],
  ['a new key below a value of your own', 'a = 1', 'a = 1|b = 2', 'a = 9', 'a = 9|b = 2'],
  ['a new key above one', 'a = 1', 'b = 2|a = 1', 'a = 9', 'b = 2|a = 9'],
  [
    'a removal below lines of your own',
    'a = 1|b = 2|c = 3',
    'a = 1|b = 2',
    'x = 0|y = 0|a = 1|b = 2|c = 3',
    'x = 0|y = 0|a = 1|b = 2',
  ],
  ['the rest, once you have made a change', 'a = 1|m|n|z = 1', 'b = 1|m|n|z = 2', 'b = 9|m|n|z = 1', 'b = 9|m|n|z = 2'],
])('%s is merged', (_, earlier, example, own, merged) =>
  expect(plan(earlier, example, own)).toMatchObject({ action: 'merge', text: text(merged) }),
)

test.each([
  ['a rename of a key that you have set', 'a = 1', 'b = 1', 'a = 9', ['- a = 1', '+ b = 1']],
  ['a new default for it', 'a = 1', 'a = 2', 'a = 9', ['- a = 1', '+ a = 2']],
  ['its removal', 'a = 1|b = 2', 'b = 2', 'a = 9|b = 2', ['- a = 1']],
  ['a new line where you have added one', 'a = 1', 'a = 1|b = 2', 'a = 1|[mine]', ['+ b = 2']],
  [
    'a new line in a part that you have deleted',
    '[x]|a = 1|b = 2|[y]',
    '[x]|a = 1|n = 0|b = 2|[y]',
    '[y]',
    ['+ n = 0'],
  ],
  ['a new line below a value that you have continued', 'a: 1,', 'a: 1,|b: 2,', 'a: [', ['+ b: 2,']],
  ['two keys, of which you have one', 'a = 1|m|n', 'a = 1|m|n|b = 2|c = 3', 'b = 9|a = 1|m|n', ['+ b = 2', '+ c = 3']],
  ['with no earlier text, what your file lacks', undefined, '# New|a = 1|b = 2|c = 3', 'a = 9|# c = 0', ['+ b = 2']],
])('%s is left to you', (_, earlier, example, own, shown) =>
  expect(plan(earlier, example, own)).toMatchObject({ action: 'ask owner', shown }),
)

test.each([
  ['the same change', 'a = 1', 'a = 2', 'a = 2'],
  ['a rename that you have made with your value', 'a = 1', 'b = 1', 'b = 9'],
  ['a key that you have added in another place', 'a = 1|m|n', 'a = 1|m|n|b = 2', 'b = 9|a = 1|m|n'],
  ['a comment that you have rewritten too', '# One|a = 1', '# Two|a = 1', '# Mine|a = 1'],
  ['with no earlier text, a file that has every key', undefined, "token: '',|rooms: 4", "rooms: 1,|token: 'x'"],
])('%s needs nothing', (_, earlier, example, own) => expect(plan(earlier, example, own)).toEqual({ action: 'none' }))

test('your line endings stay, and so does a last line without one', () => {
  const merged = planText({ earlier: 'a = 1\n', example: 'a = 1\nb = 2\n', own: 'a = 9\r\n' })
  const open = planText({ earlier: 'a = 1\r\n', example: 'a = 1\r\nb = 2\r\n', own: 'a = 9' })
  expect([merged.text, open.text]).toEqual(['a = 9\r\nb = 2\r\n', 'a = 9\nb = 2'])
})

test("a merge keeps each line of the owner's, shows none of them, and is done after one run", () => {
  const edits = fc.array(fc.constantFrom('keep', 'keep', 'keep', 'keep', 'keep', 'set', 'drop', 'add'), {
    minLength: 8,
    maxLength: 8,
  })
  const edited = (list, who) =>
    list.flatMap(
      (edit, at) =>
        ({ keep: `k${at} = 0`, set: `k${at} = ${who}`, drop: [], add: [`k${at} = 0`, `${who}${at} = 1`] })[edit],
    )
  const earlier = text(edited(Array(8).fill('keep')).join('|'))
  const seen = new Set()
  const holds = (theirs, mine) => {
    const [changed, owned] = [edited(theirs, 'team'), edited(mine, 'owner')]
    const [example, own] = [`${changed.join('\n')}\n`, `${owned.join('\n')}\n`]
    const result = planText({ earlier, example, own })
    seen.add(result.action)
    expect(String(result.shown)).not.toContain('owner')
    if (result.action !== 'merge') return
    const lines = result.text.trimEnd().split('\n')
    expect(lines.filter((line) => line.includes('owner'))).toEqual(owned.filter((line) => line.includes('owner')))
    expect(lines.filter((line) => line.includes('team'))).toEqual(changed.filter((line) => line.includes('team')))
    expect(new Set(lines.map((line) => line.split(' ')[0])).size).toBe(lines.length)
    // As after a run that was killed before it recorded the example.
    expect(planText({ earlier, example, own: result.text }).action).toBe('none')
  }
  fc.assert(fc.property(edits, edits, holds), {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 1000),
  })
  expect([...seen].sort()).toEqual(['ask owner', 'merge', 'none'])
})
