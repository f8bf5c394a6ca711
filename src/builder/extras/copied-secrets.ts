// `copy-secrets`: the vault's values go into the file, but never over a value that its owner has chosen.
import { type Finding, findingAt, findingOf, withinFolder } from '../../findings/finding'
import { commentedName, commentedOut } from '../../formats/dotenv/commented'
import { PathMap } from '../../formats/path-map'
import { formatOf, isDotenv, optionsOf } from '../../formats/registry'
import { type Node, nodeAt, type Path, sameValue, scalarOf, textOf } from '../../formats/tree'
import { isDevelopmentOrTest, soundsDeployed } from '../../project/environment-names'
import { markOfSecret } from '../../project/memory'
import { nameOf, parametersIn, variableNameOf } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import { holdsReference } from '../../schema/references'
import { openEach } from '../../secrets/every-secret'
import { type Choice, LEFT_OUT, type UndecidedKey } from '../../sync/decision'
import { bindingsOf } from '../../sync/env-map'
import { isMissing, type Key } from '../../sync/keys'
import { keyInFile } from '../../sync/problems'
import { ifPossible } from '../../system/errors'
import { filesGitWouldCommit } from '../../system/git-state'
import { lazily } from '../../system/lazily'
import { path } from '../../system/node'
import type { FileInBuild } from '../file'
import type { Extra } from '../plan'
import { hasLastDefault } from '../remember'

/** The keys that the vault has a secret for. `text` is undefined for one that does not open. */
interface Secrets {
  keys: { path: Path; text: string | undefined }[]
  findings: Finding[]
}

const NO_SECRETS: Secrets = { keys: [], findings: [] }

const markOf = (value: Node): string => markOfSecret(textOf(value))

export function copiedSecrets(file: FileInBuild): Extra {
  const { settings, remembered, isCancelled, occasion } = file
  const secrets = settings.copiesSecrets ? openSecrets(file) : NO_SECRETS
  const inVault = new PathMap(secrets.keys.map((secret) => [secret.path, secret]))
  const copies = new Set(remembered.keys?.copied)
  const isSwitchedOff = lazily(() => switchedOffIn(file))
  const isUntouched = lazily(() => hasLastDefault(file))

  // A value that returns from the shelf does not count, since it may be a copy that is out of date.
  const ownValue = ({ path, move }: Key): Node | undefined =>
    move?.from === undefined ? nodeAt(file.local?.root, path) : move.value.entry.value

  const isFree = (key: UndecidedKey): boolean => {
    const { path, inDist, within } = key
    const value = ownValue(key)
    if (!value) return within?.move?.from === undefined && !isSwitchedOff()(path)
    const isDefault = sameValue(value, inDist?.value) || isUntouched()({ path, value })
    return (
      value.kind === 'scalar' &&
      !holdsReference(value) &&
      (textOf(value) === '' || isDefault || copies.has(markOf(value)))
    )
  }

  return {
    paths: secrets.keys.map(({ path }) => path),
    override(key) {
      const secret = inVault.get(key.path)
      if (!secret || !isFree(key)) return undefined
      if (isCancelled) return isMissing(key) && !file.answers?.has(key.path) ? LEFT_OUT : undefined
      if (secret.text === undefined) return whileLocked(file, key)
      const own = ownValue(key)
      const wasCopy = own !== undefined && copies.has(markOf(own))
      return { source: 'vault', value: scalarOf(secret.text), isImposed: true, discardsOldValue: !wasCopy }
    },
    amend({ findings, result, seen }) {
      // The marks of the vault's values, and of the file's values that are copies of earlier ones.
      const inFile = (copies.size > 0 ? parametersIn(settings, result) : []).map(({ value }) => markOf(value))
      const marks = secrets.keys.flatMap(({ text }) => (text === undefined ? [] : markOfSecret(text)))
      const copied = [...new Set([...marks, ...inFile.filter((mark) => copies.has(mark))])]
      return { findings: [...findings, ...secrets.findings], seen: { ...seen, copied } }
    },
    // A build says it once for each value that the vault has had.
    remarks: ({ result }) =>
      secrets.keys.flatMap(({ path, text }) => {
        const value = nodeAt(result, path)
        if (!value || text === undefined || textOf(value) === text) return []
        if (occasion === 'build' && copies.has(markOfSecret(text))) return []
        const subject = keyInFile(file, path)
        const cause = `${subject.name} has a value of your own, so it does not follow the vault.`
        return findingAt(subject, 'OWN_VALUE', cause, "To get the vault's value, leave it empty.")
      }),
  }
}

/** The key gets its value once the vault opens. Until then nobody is asked for it, and no secret is made up. */
function whileLocked({ states, answers }: FileInBuild, key: UndecidedKey): Choice | undefined {
  // A .env file leaves such a key out by itself.
  if (answers?.has(key.path) || states.isSuppliedByVault(key.path)) return undefined
  const value = key.own?.entry.value
  if (value) return isGenerated(value) ? { source: 'local', value } : undefined
  return ['missing', 'supplied'].includes(states.of(key)) ? key.default : undefined
}

/** A `# NAME=` with no value is how a build, or the example, offers a key. That is nobody's choice. */
function switchedOffIn({ settings, dist, local }: FileInBuild): (path: Path) => boolean {
  if (!local) return () => false
  const isOff = formatOf(local).commentedOutKeys(local, dist.schema.layers)
  const withValue =
    isDotenv(settings) &&
    new Set(
      commentedOut(local)
        .filter(({ text }) => !/^[^=]*=(?:""|'')?(?:\s+#.*)?$/.test(text))
        .map(commentedName),
    )
  return (path) => isOff(path) && (!withValue || withValue.has(path[0]))
}

function openSecrets({ checkout, settings, dist, local, liveEnvironment }: FileInBuild): Secrets {
  const { file } = settings
  const vault =
    liveEnvironment === undefined && !soundsDeployed(path.basename(file))
      ? ifPossible(() => checkout.variablesBeside(settings))?.vault
      : undefined
  if (!vault || !isDevelopmentOrTest(vault.place.environment)) return NO_SECRETS

  const bound = new PathMap(
    bindingsOf({ settings, dist: dist.document.root, local: local?.root }).map((each) => [each.path, each.variable]),
  )
  const keys = [
    ...parametersIn(settings, dist.document.root).map((key) => key.path),
    ...Array.from(optionsOf(dist.document), (name) => [name]),
  ].flatMap((key) => {
    const own = nameOf(settings, key)
    const name = [bound.get(key), own, formatOf(settings).variableOf(key) ?? variableNameOf(own)].find(
      (each) => each && vault.has(each),
    )
    return name === undefined ? [] : { path: key, name }
  })
  if (keys.length === 0) return NO_SECRETS
  const refused = (cause: string, fix: string): Finding => findingAt({ file }, 'NOT_COPIED_FROM_VAULT', cause, fix)
  if (filesGitWouldCommit(checkout.root, [file]).length > 0)
    return {
      ...NO_SECRETS,
      findings: [refused('git would commit it, so it gets no secrets from the vault.', 'Have git ignore it.')],
    }

  const { values, errors } = openEach(
    keys.map(({ name }) => name),
    (name) => vault.text(name),
  )
  return {
    keys: keys.map(({ path, name }) => ({ path, text: values.get(name) })),
    findings: errors.map((error) => withinFolder(settings.home)(findingOf(error, 'NOT_COPIED_FROM_VAULT'))),
  }
}
