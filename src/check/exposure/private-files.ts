// The files of a package that have to stay on this machine.

import { earlierFolder } from '../../builder/record'
import type { Checkout } from '../../checkout/checkout'
import { isDotenv } from '../../formats/registry'
import { type Document, textOf } from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { isSampleSecret } from '../../guesses/samples'
import { isIssuedSecret } from '../../guesses/secrecy/mask'
import { everyDistFile } from '../../project/dist-files'
import { isDevelopmentOrTest } from '../../project/environment-names'
import { everyLocalFile } from '../../project/per-environment'
import type { Project } from '../../project/project'
import { Schema } from '../../schema/schema'
import { privateFilesOf, vaultsOf } from '../../secrets/write/guard'
import { ifPossible } from '../../system/errors'
import { path } from '../../system/node'
import { listFolder } from '../../system/read'

const PERSONAL = /^\.env(?:\..+)?\.local$|^\.env\.local\.json$/

/** Whether or not they exist. */
export function localFilesOf(checkout: Checkout, project: Project): string[] {
  const { root, home } = project
  const isPersonal = (name: string): boolean =>
    PERSONAL.test(name) || (name === '.env' && ifPossible(() => holdsIssuedSecret(checkout, project)) === true)
  const personal = listFolder(root, home).filter(isPersonal)
  const replaced = listFolder(root, earlierFolder(home)).map((name) => `.params/earlier/${name}`)
  const inHome = [...personal, '.params/removed.json', ...replaced].map((name) => path.posix.join(home, name))
  return [...new Set([...everyLocalFile(project).map(path.posix.normalize), ...inHome])]
}

/** A .env file beside the one that we build may be the team's defaults, or somebody's own that was committed by accident. */
function holdsIssuedSecret(checkout: Checkout, { root, home, files }: Project): boolean {
  const own = checkout.documentIfSound(path.posix.join(home, '.env'), 'dotenv')
  if (!own) return false
  const examples = files
    .filter(isDotenv)
    .flatMap((settings) => everyDistFile(root, settings))
    .map((name) => checkout.document(name, 'dotenv'))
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
