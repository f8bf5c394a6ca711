import { type AuditReport, audit, type Undeclared } from '../../check/audit/audit'
import { type Finding, findingAt, rate, someOf } from '../../findings/finding'
import { writeFiles } from '../../system/write'
import { paramsCommand } from '../../tools/package-managers/running'
import { EXIT, type Invocation } from '../command'
import { printAnnotations } from '../github-annotations'

export function run(invocation: Invocation): number {
  const { root, flag, output } = invocation
  const { report, writes } = audit(root, flag('fix'))
  writeFiles(root, writes)
  const { undeclared, added, skipped, notFollowed } = report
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
    output.findings([
      ...skipped,
      ...rate(notFollowedNotes(report), 'check'),
      ...errors,
      ...rate(unusedNotes(report), 'check'),
    ])
    if (errors.length > 0) {
      if (!flag('fix') && undeclared.some(({ distFile }) => distFile))
        output.note('To add them as comments, run: ', ['cyan', `${paramsCommand()} audit --fix`])
      else output.note('Add them to an example by hand, or make one with "params init .env".')
      output.note(
        'To leave out names or paths, list them in package.json: "params": { "audit-ignore": ["LEGACY_*", "scripts/**"] }',
      )
    } else if (skipped.length + notFollowed.length > 0)
      output.info('No undeclared name was found, but the places above could not be checked.')
    else output.info('The code that git tracks reads no undeclared name.')
  }
  printAnnotations(invocation, errors)
  return errors.length > 0 ? EXIT.failed : EXIT.done
}

function findingFor({ kind, name, distFile, places: [first, ...others] }: Undeclared): Finding {
  const elsewhere =
    others.length > 0 ? ` It is also read at ${someOf(others.map(({ file, line }) => `${file}:${line}`))}.` : ''
  return findingAt(
    { ...first, name },
    'UNDECLARED',
    `${kind === 'variable' ? name : `"${name}"`} is read here, but ${distFile ? `${distFile} does not declare` : 'no example declares'} it.${elsewhere}`,
  )
}

function notFollowedNotes({ notFollowed }: AuditReport): Finding[] {
  const cause = 'the variables are used here in a way that cannot be followed, so more names may be read.'
  const fix = 'Check that by hand, and then list the file in "audit-ignore".'
  const firstOfEachFile = notFollowed.filter(({ file }, index) => file !== notFollowed[index - 1]?.file)
  return firstOfEachFile.map((place) =>
    findingAt(place, 'NOT_FOLLOWED', cause, place === firstOfEachFile.at(-1) ? fix : ''),
  )
}

function unusedNotes({ unused }: AuditReport): Finding[] {
  return [...new Set(unused.map(({ file }) => file))].map((file) => {
    const names = unused.filter((key) => key.file === file).map(({ name }) => name)
    return findingAt(
      { file },
      'UNUSED_KEY',
      `no other tracked file mentions ${someOf(names)}.`,
      'A library may still read such a key.',
    )
  })
}
