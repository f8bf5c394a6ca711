// The files of a package that have to stay on this machine.

import { earlierFolder } from '../../builder/record'
import { parseDocument } from '../../formats/registry'
import { readText } from '../../formats/text/text-file'
import { type Document, textOf } from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { isSampleSecret } from '../../guesses/samples'
import { isIssuedSecret } from '../../guesses/secrecy/shapes'
import { findDistFiles } from '../../project/dist-files'
import { isDevelopmentOrTest } from '../../project/environment-names'
import { inEveryEnvironment } from '../../project/per-environment'
import type { Project } from '../../project/project'
import { Schema } from '../../schema/schema'
import { privateFilesOf, vaultsOf } from '../../secrets/write/guard'
import { attempt } from '../../system/errors'
import { path } from '../../system/node'
import { listFolder, statOf } from '../../system/read'

const PERSONAL = /^\.env(?:\..+)?\.local$|^\.env\.local\.json$/

/** Whether or not they exist. */
export function localFilesOf(project: Project): string[] {
  const { root, home, files, textFiles } = inEveryEnvironment(project)
  const isPersonal = (name: string): boolean =>
    PERSONAL.test(name) || (name === '.env' && attempt(() => holdsIssuedSecret(project)) === true)
  const personal = listFolder(root, home).filter(isPersonal)
  const replaced = listFolder(root, earlierFolder(home)).map((name) => `.params/earlier/${name}`)
  const inHome = [...personal, '.params/removed.json', ...replaced].map((name) => path.posix.join(home, name))
  return [...new Set([...[...files, ...textFiles].map(({ file }) => path.posix.normalize(file)), ...inHome])]
}

/** A .env file beside the one that we build may be the team's defaults, or somebody's own that was committed by accident. */
function holdsIssuedSecret({ root, home, files }: Project): boolean {
  const file = path.posix.join(home, '.env')
  if (!statOf(root, file)?.isFile()) return false
  const read = (name: string): Document => parseDocument('dotenv', readText(root, name)?.text ?? '', name)
  const own = read(file)
  const examples = files
    .filter(({ holdsVariables }) => holdsVariables)
    .flatMap((settings) => findDistFiles(root, settings, () => 'dev').present.map(read))
  const schema = new Schema([...examples, own])
  return [...own.root.entries.values()].some(({ key, value }) => {
    const text = textOf(value)
    if (!isIssuedSecret(text) || isPlaceholder(text) || !isSampleSecret([key], value, schema.at([key]))) return false
    const inExample = ({ root: { entries }, text: whole }: Document): boolean =>
      textOf(entries.get(key)?.value) === text || whole.includes(text)
    return !examples.some(inExample)
  })
}

/** Symfony has its users commit the key for dev. */
export function privateKeysOf(project: Project): string[] {
  const vaults = vaultsOf(project).filter(
    ({ kind, environment }) => kind === 'own' || !isDevelopmentOrTest(environment),
  )
  return [...new Set(vaults.flatMap(privateFilesOf))]
}
