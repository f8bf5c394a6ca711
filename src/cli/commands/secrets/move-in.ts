import { shelfFile } from '../../../builder/shelf'
import { didYouMean } from '../../../findings/suggest'
import { definitionsIn } from '../../../formats/dotenv/expand'
import type { DotenvDocument } from '../../../formats/dotenv/read'
import { type Entry, textOf } from '../../../formats/tree'
import { isKnownEnvironment } from '../../../project/environment-names'
import { fromProject } from '../../../project/find'
import { readProject } from '../../../project/project'
import { holdsValue } from '../../../secrets/every-secret'
import { planSet } from '../../../secrets/write/change'
import { attempt, ParamsError } from '../../../system/errors'
import { trackedFiles } from '../../../system/git-state'
import { environmentOfFile } from '../../../variables/cascade-names'
import { committedDefaults } from '../../../variables/committed-defaults'
import { reasonToStay, secretsIn } from '../../../variables/movable'
import { Variables } from '../../../variables/variables'
import { EXIT, type Invocation } from '../../command'
import { vaultPlace, warnIfOverridden } from './common'
import { howTheAppGetsSecrets } from './reach-the-app'
import { saveToVault } from './save'
import { readDotenv, takeOut } from './take-out'

export async function run(given: Invocation): Promise<number> {
  const { cwd, root, operands, flag, output } = given
  const [typed = '', ...names] = operands
  const file = fromProject(root, cwd, typed)
  const ending = environmentOfFile(file) ?? ''
  const ofFile = isKnownEnvironment(ending) ? ending : undefined
  const invocation = { ...given, env: given.env ?? ofFile }
  const place = vaultPlace(invocation)
  const project = readProject(root)
  const variables = new Variables(root, project.manifest, { env: invocation.env })
  const { document } = readDotenv(root, file)
  const dists = committedDefaults(variables, project)
  const wanted =
    names.length > 0 ? [...new Set(names)].map((name) => entryNamed(document, name)) : secretsIn(document, dists)
  const expander = variables.expanderOver([...variables.cascade.definitions, ...definitionsIn(document)])

  const { values, staying } = await saveToVault(place, output, (vault) => {
    const [values, staying] = [new Map<string, Buffer>(), [] as string[]]
    for (const entry of wanted) {
      const { key } = entry
      const value = Buffer.from(textOf(entry.value))
      const expanded = attempt(() => expander.fileValueOf(key))
      const isTaken = vault.has(key) && !holdsValue(vault, key, value) && !flag('force')
      const reason =
        reasonToStay(document, entry, expanded instanceof ParamsError ? undefined : expanded) ??
        (isTaken
          ? `the ${place.environment} vault has that name already. To replace its value, add --force`
          : undefined)
      if (reason) staying.push(`${key} stays in ${file}: ${reason}.`)
      else values.set(key, value)
    }
    const fresh = new Map([...values].filter(([name, value]) => !holdsValue(vault, name, value)))
    return { ...planSet(vault, fresh), values, staying }
  })
  const { moved, copied } = await takeOut(place, file, values, variables, dists)

  for (const line of staying) output.warn(line)
  if (wanted.length === 0) output.info(`Found no secret in ${file}. To move a value all the same, name it.`)
  if (moved.length > 0) {
    output.info(`Moved ${moved.join(', ')} from ${file} to the ${place.environment} vault.`)
    output.info(howTheAppGetsSecrets(project, place.environment))
    output.info(
      `Commit ${place.secretsDir}. Whoever runs the app in ${place.environment} needs access to that vault${ofFile ? '' : '; other environments do not get these values'}.`,
    )
    if (trackedFiles(root, [file]).length > 0)
      output.warn(`git's history of ${file} may still have the values. Change them.`)
  }
  if (copied.length > 0)
    output.info(
      `${copied.join(', ')} could not be read back with the same value, so the original line is kept in ${shelfFile('.')}.`,
    )
  for (const name of moved) warnIfOverridden(name, invocation)
  return names.length > 0 && staying.length > 0 ? EXIT.failed : EXIT.done
}

function entryNamed({ root, file }: DotenvDocument, name: string): Entry {
  const entry = root.entries.get(name)
  if (entry) return entry
  // It may be a mistyped NAME=value.
  const shown = /^[\w.-]+$/.test(name) ? name : 'such name'
  throw new ParamsError('MISSING_VARIABLE', `it has no ${shown}.${didYouMean(name, root.entries.keys())}`, { file })
}
