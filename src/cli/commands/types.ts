import { readText } from '../../formats/text/text-file'
import { openResolver } from '../../loader/resolver'
import { declarations } from '../../loader/types'
import { ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import { writeFiles } from '../../system/write'
import type { Invocation } from '../command'
import { warnOfSources } from '../start-warnings'

export function run(invocation: Invocation): void {
  const { cwd, root, env, value, output } = invocation
  warnOfSources(invocation, 'fail')
  const text = declarations(openResolver({ cwd, env }, true))
  const usual = path.relative(cwd, path.join(root, exists(root, 'src') ? 'src' : '.', 'params-env.d.ts'))
  const file = value('out') === '' ? usual : value('out')
  if (file === undefined) {
    output.raw(text)
    return
  }
  const old = readText(cwd, file)?.text
  if (old?.trim() && !old.includes('`params types`')) {
    throw new ParamsError(
      'WOULD_OVERWRITE',
      'this file was not written by "params types". Choose another, or delete it.',
      { file },
    )
  }
  if (old !== text) writeFiles(cwd, [{ name: file, content: text }])
  const rival = ['ts', 'tsx']
    .map((ending) => file.replace(/\.d\.ts$/, `.${ending}`))
    .find((name) => name !== file && exists(cwd, name))
  if (rival)
    output.warn(`tsc ignores ${file}, because ${rival} stands beside it. Delete it, and run "params types --out".`)
  output.info(old === text ? `${file} is up to date.` : `Wrote ${file}.`)
}
