// The other programs that read a project's .env files.
import { type Finding, findingAt } from '../findings/finding'
import { readAsDotenvDoes } from '../formats/dotenv/other-reader'
import { quoteDotenv } from '../formats/dotenv/quote'
import type { JsonObject } from '../formats/json/data'
import { readManifest } from './manifest'

const EXPANDING_READERS = ['next', 'vite', 'nuxt', 'astro', 'react-scripts', 'dotenv-expand', '@dotenvx/dotenvx']

export function hasExpandingReader({ dependencies, devDependencies }: JsonObject): boolean {
  return Object.keys({ ...(dependencies as object), ...(devDependencies as object) }).some((name) =>
    EXPANDING_READERS.includes(name),
  )
}

/** For values that we have just spelt: a warning where a reader that the project is likely to use gets something else. */
export function misreadByOthers(
  folder: string,
  file: string | undefined,
  values: readonly (readonly [name: string, value: string])[],
): Finding[] {
  const quoted = values.filter(([, value]) => quoteDotenv(value) !== value)
  const manifest = quoted.length > 0 ? readManifest(folder) : {}
  const usesDocker = /docker (?:container )?run[^"]*--env-file/.test(JSON.stringify(manifest.scripts ?? ''))
  return quoted.flatMap(([name, value]) => {
    const spelling = quoteDotenv(value)
    const readers = [
      readAsDotenvDoes(spelling, 0) !== value && 'dotenv and "node --env-file"',
      value.includes('\r') && 'a shell and "node --env-file"',
      hasExpandingReader(manifest) &&
        /(?<!\\)\$[\w{]/.test(spelling) &&
        'Next, Vite and dotenv-expand, which expand its $',
      usesDocker && '"docker run --env-file", which keeps its quotes',
    ].find(Boolean)
    const fix = 'Load it with "params run", or choose a value without such characters.'
    return readers ? findingAt({ file, name }, 'OTHER_READERS', `${name} is read differently by ${readers}.`, fix) : []
  })
}
