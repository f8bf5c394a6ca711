// `%generate(secret)%`: a default that the dist file wants replaced with random text.
import { type Finding, findingAt } from '../../findings/finding'
import type { SetEdit } from '../../formats/editing/edit-tree'
import { PathMap } from '../../formats/path-map'
import { type Document, textOf } from '../../formats/tree'
import { nameOf } from '../../project/names'
import { asksToGenerate, isGenerated, withGenerated } from '../../schema/generated'
import type { Choice, FilePair } from '../../sync/decision'
import type { Key } from '../../sync/keys'
import type { FileInBuild } from '../file'
import { secretFiller } from '../generate'
import type { Extra } from '../plan'

export function generatedSecrets(file: FileInBuild): Extra {
  const { settings, dist, local, states, answers } = file
  const filledIn = (document: Document | undefined): PathMap<SetEdit> =>
    new PathMap((document ? secretFiller(document)(document.root, []) : []).map((edit) => [edit.path, edit]))
  const [inDist, inLocal] = [filledIn(dist.document), filledIn(local)]
  const choiceOf = (edit: SetEdit | undefined): Choice | undefined =>
    edit && { source: 'generated', value: edit.value, written: edit.source, discardsOldValue: true }
  return {
    paths: [...inDist.entries(), ...inLocal.entries()].map(([path]) => path),
    defaultOf({ path, inDist: entry }) {
      const choice = choiceOf(inDist.get(path))
      // A list that holds such a secret is still the default.
      return choice && entry && !isGenerated(entry.value) ? { ...choice, source: 'default' } : choice
    },
    // A local file that was copied by hand still has the placeholder.
    override({ path, role, own, move }) {
      if (!inLocal.has(path) || !own || move || typeof answers?.get(path) === 'object') return undefined
      const isInVault = states.isSuppliedByVault(path)
      return isInVault || (role === 'outdated' && !settings.keepOutdated) ? undefined : choiceOf(inLocal.get(path))
    },
    amend: ({ decisions, findings }) => ({
      findings: [
        ...findings,
        ...decisions.flatMap((key) =>
          key.isDefault && !key.own && key.role !== 'unlisted' ? misspelt(file, key) : [],
        ),
      ],
    }),
  }
}

function misspelt({ settings, dist }: FilePair, { path, inDist }: Key): Finding[] {
  if (!asksToGenerate(withGenerated(textOf(inDist?.value), () => ''))) return []
  const name = nameOf(settings, path)
  const cause = `"${name}" has a %generate(..)% that cannot be filled in.`
  const fix = `In ${dist.document.file}, write %generate(secret)%, or %generate(secret, N)% for N bytes up to 9999.`
  return [findingAt({ file: settings.file, name }, 'BAD_GENERATE', cause, fix)]
}
