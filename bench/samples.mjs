import { fileURLToPath } from 'node:url'

export const PACKAGE = fileURLToPath(new URL('..', import.meta.url))
/** As a package manager starts it, seen from a job's folder. */
export const COMMAND = '../node_modules/parameter-handler/dist/params.js'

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

/** An app exits with an error unless it really got the values. */
export const EXPECT_VARIABLES = "if (process.env.KEY_99 !== 'value-99') process.exit(1)"

export function app(name, files, code, more) {
  return { name, files: { 'package.json': manifest(), 'app.js': code, ...files }, args: ['app.js'], ...more }
}
