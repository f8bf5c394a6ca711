import { type AuditReport, audit } from '../../check/audit/audit'
import type { Undeclared } from '../../check/audit/fix'
import { type Finding, findingAt, rate } from '../../findings/finding'
import { someOf } from '../../findings/suggest'
import { paramsCommand } from '../../project/runner'
import { EXIT, type Invocation } from '../command'
import { githubAnnotations } from '../github-annotations'

export function run({ root, flag, output }: Invocation): number {
  const report = audit(root, flag('fix'))
  const { undeclared, added, skipped } = report
  const errors = rate(undeclared.map(findingFor), 'check')
  if (flag('json')) output.json(report)
  else {
    for (const file of new Set(added.map(({ distFile }) => distFile))) {
      const names = added.filter(({ distFile }) => distFile === file).map(({ name }) => name)
      output.info(['green', '+'], ` ${file}: added ${someOf(names)}, commented out`)
    }
    const unusable = added.filter(({ kind }) => kind === 'parameter').map(({ name }) => name)
    if (unusable.length > 0)
      output.warn(`get() still fails for ${someOf(unusable)}. Take off the comment sign, and give a default.`)
    output.findings([...skipped, ...errors, ...rate(unusedNotes(report), 'check')])
    if (errors.length === 0)
      output.info(
        `The dist files declare all that the code reads${skipped.length > 0 ? ', in the files that parse' : ''}.`,
      )
    else if (!flag('fix') && undeclared.some(({ distFile }) => distFile))
      output.note('To add them as comments, run: ', ['cyan', `${paramsCommand()} audit --fix`])
    else output.note('Add them to a dist file by hand, or make one with "params init .env".')
  }
  for (const line of githubAnnotations(errors, root, process.env)) output[flag('json') ? 'note' : 'line'](line)
  return errors.length > 0 ? EXIT.failed : EXIT.done
}

function findingFor({ kind, name, places: [first, ...others] }: Undeclared): Finding {
  const elsewhere =
    others.length > 0 ? ` It is also read at ${someOf(others.map(({ file, line }) => `${file}:${line}`))}.` : ''
  return findingAt(
    { ...first, name },
    'UNDECLARED',
    `no dist file declares ${kind === 'variable' ? name : `"${name}"`}.${elsewhere}`,
  )
}

function unusedNotes({ unused }: AuditReport): Finding[] {
  return [...new Set(unused.map(({ file }) => file))].map((file) => {
    const names = unused.filter((key) => key.file === file).map(({ name }) => name)
    return findingAt(
      { file },
      'UNUSED_KEY',
      `no other tracked file names ${someOf(names)}.`,
      'A library may still read such a key.',
    )
  })
}
