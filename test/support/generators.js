// Generated files and edits for the property tests. A generated file knows its text and each entry's own text.
import fc from 'fast-check'

/** FUZZ_SEED and FUZZ_RUNS widen the search; without them every run tries the same cases. */
export const seeded = (runs) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20261220),
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
})

const pieces = [
  'a',
  'Z',
  '7',
  ' ',
  '\n',
  '\t',
  '#',
  ' #',
  ': ',
  '"',
  "'",
  '`',
  '\\',
  '\\n',
  '$',
  '$X',
  '${X}',
  '%',
  '@',
  '*',
  '&',
  '!',
  '[',
  '}',
  ',',
  '-',
  '=',
  'é',
  '🙂',
  'null',
  'yes',
  '0123',
]
export const awkwardText = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(''))

const smallKey = fc.constantFrom('x', 'y', 'two words', '1')
export const anyValue = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    awkwardText,
    fc.integer(),
    fc.constantFrom(true, false, null, 0.5),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(smallKey, tie('value'), { maxKeys: 2, noNullPrototype: true }),
  ),
})).value

/** A source of choices that fast-check can shrink. */
export const dice = fc.array(fc.nat(999), { minLength: 400, maxLength: 400 }).map((rolls) => {
  const make = () => {
    let next = 0
    const roll = (sides) => rolls[next++ % rolls.length] % sides
    return { roll, pick: (choices) => choices[roll(choices.length)], chance: (oneIn) => roll(oneIn) === oneIn - 1 }
  }
  return Object.assign(make, { [fc.toStringMethod]: () => 'dice' })
})

const YAML_KEYS = ['a', 'b', 'c', 'db.host', 'env(X)', '404', '__proto__', '"q k"', "'it''s'"]
const YAML_SCALARS = ['x', '1', '1.5', '~', 'true', 'two words', "'s #1'", '"d\\n"', "''", '!!str 5', 'http://h:1/p']

export function yamlFile({ roll, pick, chance }) {
  const step = pick([2, 4, 3, 1])
  const anchors = []
  const chunks = []
  let comments = 0
  const comment = () => `# note ${comments++}`
  const trailing = () => (chance(4) ? `  ${comment()}` : '')
  const keys = () => [...new Set(Array.from({ length: 1 + roll(4) }, () => pick(YAML_KEYS)))]
  const merge = () => anchors.filter(({ isMap }) => isMap).map(({ name }) => `*${name}`)

  const flow = (depth, indent) => {
    const kind = depth > 2 ? 0 : roll(5)
    if (kind < 2) return anchors.length > 0 && chance(5) ? `*${pick(anchors).name} ` : pick(YAML_SCALARS)
    if (kind === 2) return `[${Array.from({ length: roll(3) }, () => flow(depth + 1, indent)).join(', ')}]`
    if (chance(6)) return '{}'
    const pairs = keys().map((key) => `${key}: ${flow(depth + 1, `${indent} `)}`)
    if (kind === 3) return pick([`{${pairs.join(', ')}}`, `{ ${pairs.join(', ')} }`, `{${pairs.join(', ')},}`])
    const lines = pairs.map(
      (pair, i) => `${indent}  ${pair}${i < pairs.length - 1 || chance(2) ? ',' : ''}${trailing()}\n`,
    )
    return `{\n${lines.join('')}${indent} }`
  }

  const afterColon = (path, indent) => {
    const inner = indent + ' '.repeat(step)
    const name = chance(5) ? `n${roll(3)}` : undefined
    if (name) anchors.splice(0, Infinity, ...anchors.filter((anchor) => anchor.name !== name))
    const anchor = name ? ` &${name}` : ''
    const kind = roll(path.length > 2 ? 7 : 11)
    let text
    if (kind < 2) text = `${anchor}${pick([' ', '   '])}${pick(YAML_SCALARS)}${trailing()}\n`
    else if (kind === 2) text = `${anchor}${trailing()}\n`
    else if (kind === 3) {
      const value = flow(0, indent)
      if (value.startsWith('*')) return ` ${value}\n`
      text = `${anchor} ${value}${trailing()}\n`
    } else if (kind === 4) {
      const header = pick(['|', '>', '|-', '|+', `|${step}`])
      text = `${anchor} ${header}${trailing()}\n${inner}one\n${pick(['', '\n', `${inner}  # deep\n`])}${inner}k: v\n`
    } else if (kind === 5) text = `${anchor} ${pick([`long\n${inner}text`, `"long\n${inner}text"`])}\n`
    else if (kind === 6) {
      const dash = pick([indent, inner])
      const items = ['- x\n', '-\n', `- k: 1\n${dash}  l:\n${dash}    - 2\n`, `- |\n${dash}  t\n`, '- [a: 1]\n']
      text = `${anchor}${trailing()}\n${dash}${pick(items)}${dash}${pick(items)}`
    } else text = `${anchor}${trailing()}\n${block(path, inner)}`
    if (name && !anchors.some((inner) => inner.name === name)) anchors.push({ name, isMap: kind > 6 })
    return text
  }

  const block = (path, indent) => {
    let text =
      merge().length > 0 && chance(2) ? `${indent}<<: ${pick([pick(merge()), `[${merge().join(', ')}]`])}\n` : ''
    for (const key of keys()) {
      const own = [...path, key.replace(/^["']|["']$/g, '').replace("''", "'")]
      if (chance(4)) text += '\n'
      if (chance(3)) text += `${pick([indent, indent, ''])}${comment()}\n`
      const entry = `${indent}${key}:${afterColon(own, indent)}`
      chunks.push({ path: own, text: entry })
      text += entry
    }
    return text
  }

  const text =
    pick(['', '', '---\n', '# head\n\n', '%YAML 1.2\n---\n']) + block([], '') + pick(['', '', '...\n', '# tail\n'])
  return withLineEnds({ text, chunks }, { pick, chance })
}

export function jsonFile({ roll, pick, chance }) {
  const step = pick(['  ', '\t', '    '])
  const commented = chance(3)
  const chunks = []
  const object = (path, indent) => {
    const keys = [...new Set(Array.from({ length: roll(5) }, () => pick(['a', 'b', 'c', 'd.e', '404', '__proto__'])))]
    const oneLine = indent === undefined || chance(4)
    const inner = oneLine ? undefined : indent + step
    const entries = keys.map((key) => {
      const nested = path.length < 2 && chance(3)
      const scalar = pick(['1', '1.10', '12345678901234567890', '"x, }"', 'null', '[1,2]', '"// no"'])
      const text = `"${key}": ${nested ? object([...path, key], inner) : scalar}`
      chunks.push({ path: [...path, key], text })
      return text
    })
    if (oneLine) return pick([`{${entries.join(', ')}}`, `{ ${entries.join(', ')} }`, `{${entries.join(',')}}`])
    const note = (form) => (commented && chance(3) ? form : '')
    const lines = entries.map(
      (text, i) =>
        `${note(`${inner}// above\n`)}${inner}${text}${i < entries.length - 1 ? ',' : note(',')}${note(pick([' // beside', ' /* beside */']))}\n`,
    )
    return `{\n${lines.join('')}${note(`${inner}// last\n`)}${indent}}`
  }
  return withLineEnds({ text: `${object([], '')}\n`, chunks }, { pick, chance })
}

export function dotenvFile({ roll, pick, chance }) {
  const values = [
    '',
    'x',
    'two words',
    '"d #1"',
    "'s'",
    '`b`',
    '"l1\ninner=l2"',
    '${A:-d}',
    'x # beside',
    ' # fill in',
    '#fff',
  ]
  const chunks = Array.from({ length: roll(6) }, () => {
    const key = pick(['A', 'B', 'C', 'db.host', '__proto__'])
    return { path: [key], text: `${pick(['', '', 'export ', '  '])}${key}${pick(['=', '=', ' = '])}${pick(values)}\n` }
  })
  const text = chunks.map((chunk) => pick(['', '', '\n', '# note\n']) + chunk.text).join('')
  return withLineEnds({ text, chunks }, { pick, chance })
}

function withLineEnds({ text, chunks }, { pick, chance }) {
  const lineEnd = pick(['\n', '\n', '\r\n'])
  const whole = (chance(5) ? text.replace(/\n$/, '') : text).replaceAll('\n', lineEnd)
  return {
    text: whole,
    lineEnd,
    chunks: chunks.map(({ path, text }) => ({ path, text: text.trimEnd().replaceAll('\n', lineEnd) })),
  }
}
