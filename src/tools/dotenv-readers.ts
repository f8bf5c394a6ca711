// The other programs that read a project's .env files.

import { type Finding, findingAt } from '../findings/finding'
import { readAsDotenvDoes } from '../formats/dotenv/other-reader'
import { quoteDotenv } from '../formats/dotenv/quote'
import type { JsonObject } from '../formats/json/data'
import { dependsOn, readManifest } from '../project/manifest'
import { filesForDocker } from './docker'

const EXPANDING_READERS = ['next', 'vite', 'nuxt', 'astro', 'react-scripts', 'dotenv-expand', '@dotenvx/dotenvx']

export function hasExpandingReader(manifest: JsonObject): boolean {
  return EXPANDING_READERS.some((name) => dependsOn(manifest, name))
}

/** For values that we have just written to `file`, or printed: a warning where a likely reader gets something else. */
export function misreadByOthers(
  folder: string,
  file: string | undefined,
  values: readonly (readonly [name: string, value: string])[],
): Finding[] {
  const quoted = values.filter(([, value]) => quoteDotenv(value) !== value)
  const manifest = quoted.length > 0 ? readManifest(folder) : {}
  return quoted.flatMap(([name, value]) => {
    const spelling = quoteDotenv(value)
    const readers = [
      readAsDotenvDoes(spelling, 0) !== value && 'dotenv and "node --env-file"',
      value.includes('\r') && 'a shell and "node --env-file"',
      hasExpandingReader(manifest) &&
        /(?<!\\)\$[\w{]/.test(spelling) &&
        'Next, Vite and dotenv-expand, which expand its $',
      file === undefined && filesForDocker(manifest).length > 0 && '"docker run --env-file", which keeps its quotes',
    ].find(Boolean)
    const fix = 'Load it with "params run", or choose a value without such characters.'
    return readers ? findingAt({ file, name }, 'OTHER_READERS', `${name} is read differently by ${readers}.`, fix) : []
  })
}
