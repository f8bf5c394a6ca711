import { fileURLToPath } from 'node:url'

export const PACKAGE = fileURLToPath(new URL('..', import.meta.url))
export const COMMAND = fileURLToPath(new URL('../dist/params.js', import.meta.url))

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

const sampleValue = (index) => [`host-${index}.example.test`, index, true, `'text ${index}'`, '~'][index % 5]

/** A parameters file with a comment on every tenth key. */
export function yamlWith(count, keeps = () => true) {
  const lines = times(count, (i) =>
    keeps(i) ? `${i % 10 ? '' : `    # About key ${i}\n`}    key_${i}: ${sampleValue(i)}\n` : '',
  )
  return `parameters:\n${lines.join('')}`
}

export const manifest = (more) => JSON.stringify({ name: 'app', private: true, ...more })
