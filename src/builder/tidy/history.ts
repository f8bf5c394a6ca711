// The versions of an example that git has. They tell of the years before the first build.

import { parseDocument } from '../../formats/registry'
import { decode } from '../../formats/text/text-file'
import type { Document } from '../../formats/tree'
import { ifPossible } from '../../system/errors'
import { gitLine, gitOutput } from '../../system/git'

const MAX_VERSIONS = 1000

/** None without git. A version that cannot be read is left out, so that `tidy` only removes less. */
export function committedVersions(root: string, { file, format }: Document): Document[] {
  const options = ['--follow', `-${MAX_VERSIONS}`, '--format=', '--raw', '--no-abbrev']
  const log = ['--literal-pathspecs', 'log', ...options, '--', file]
  const blobs = new Set(gitLine(root, log)?.match(/(?<=^:\d+ \d+ \w+ )(?!0+ )\w+/gm))
  const answer = blobs.size > 0 ? gitOutput(root, ['cat-file', '--batch'], [...blobs].join('\n')) : undefined
  const versions: Document[] = []
  for (let at = 0; answer && at < answer.length; ) {
    const start = answer.indexOf('\n', at) + 1
    const size = /^\w+ blob (\d+)/.exec(answer.toString('latin1', at, start))?.[1]
    const end = start + Number(size ?? 0)
    const version = ifPossible(() => parseDocument(format, decode(answer.subarray(start, end), file).text, file))
    if (version) versions.push(version)
    at = size === undefined ? start : end + 1
  }
  return versions
}
