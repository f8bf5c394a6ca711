import { fileURLToPath } from 'node:url'

export const PACKAGE = fileURLToPath(new URL('..', import.meta.url))
export const COMMAND = fileURLToPath(new URL('../dist/params.js', import.meta.url))

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

const sampleValue = (index) => [`host-${index}.example.test`, index, true, `'text ${index}'`, '~'][index % 5]

/** A parameters file with a comment on every tenth key, unless told otherwise. */
export function yamlWith(count, { keeps = () => true, commentEvery = 10 } = {}) {
  const lines = times(count, (i) =>
    keeps(i) ? `${i % commentEvery ? '' : `    # About key ${i}\n`}    key_${i}: ${sampleValue(i)}\n` : '',
  )
  return `parameters:\n${lines.join('')}`
}

export const manifest = (more) => JSON.stringify({ name: 'app', private: true, ...more })

export const dotenvWith = (count) => times(count, (i) => `KEY_${i}=${i % 5 ? `value-${i}` : `"text ${i}"`}\n`).join('')

// An app exits with an error unless it really got the values.
export const expectParameters = (expression) => `if (${expression}.key_96 !== 96) process.exit(1)`
export const EXPECT_VARIABLES = "if (process.env.KEY_99 !== 'value-99') process.exit(1)"
