// The secrets that this machine holds, as they would look in a file.

import { openItem, readShelf } from '../../builder/shelf'
import type { Checkout } from '../../checkout/checkout'
import { type FormatName, formatOfName, parseDocument } from '../../formats/registry'
import { decode } from '../../formats/text/text-file'
import { type Document, type Path, scalarsWhere, textOf } from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { isForBrowsers, isPlainSetting } from '../../guesses/samples'
import { marksOfFile } from '../../guesses/secrecy/marks'
import { isRandom, MASK, maskCredentials, masked } from '../../guesses/secrecy/mask'
import { isSecretUnder } from '../../guesses/secrecy/names'
import { everyDistFile } from '../../project/dist-files'
import type { FileSettings, TextSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { inEveryEnvironment } from '../../project/per-environment'
import type { Project } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { holdsReference } from '../../schema/references'
import { Schema } from '../../schema/schema'
import { readKeyring, readPrivateKey, readPublicKey } from '../../secrets/keys'
import { IDENTITY_VARIABLE, readIdentity } from '../../secrets/members/identity'
import { readMembers } from '../../secrets/members/members'
import { Vault } from '../../secrets/vault'
import { vaultsOf } from '../../secrets/write/guard'
import { ifPossible } from '../../system/errors'
import { gitOutput } from '../../system/git'
import { path } from '../../system/node'
import { localFilesOf } from './private-files'

/** By the text to look for. */
export type OwnSecrets = Map<string, OwnSecret>

export interface OwnSecret {
  name: string
  /** It was taken for a secret by its name or shape, which `@public` overrides. */
  isGuess: boolean
}

interface NamedText {
  name: string
  text: string
}

const MIN_LENGTH = 6
/** They stand in any project, so finding one tells nothing. */
const COMMON =
  /^(?:password|secret|postgres(?:ql)?|mysql|mariadb|mongodb|rabbitmq|keycloak|elastic|localhost|default|example|testing|development|production|minioadmin|undefined|12345678?|123456)$/i
const SETTING_IN_TEXT =
  /(?<![\w-])([\w-]{1,80})["']?[ \t]*[:=][ \t]*(?:(["'`])(.{1,2000}?)\2|([\w+/=:@-]{1,2000})[ \t]*$)/gm
const SAYS_SAMPLE = /(?<![a-z])(?:dev|test|local|example|sample|dummy|fake|mock|insecure)(?![a-z])/i

export function ownSecrets(checkout: Checkout, project: Project): OwnSecrets {
  const { root, files, textFiles } = project
  const dists = files.flatMap((settings) =>
    everyDistFile(root, settings).map((file) => ({ file, format: settings.format })),
  )
  const schema = new Schema(dists.flatMap(({ file, format }) => checkout.documentIfSound(file, format) ?? []))
  const samples = new Set(dists.flatMap(({ file, format }) => samplesIn(checkout, file, format)))
  const found: OwnSecrets = new Map()
  const add = (secrets: readonly NamedText[], isGuess: boolean): void => {
    for (const { text, name } of secrets.filter(({ text }) => !samples.has(text)))
      for (const piece of piecesOf(text)) if (!found.has(piece)) found.set(piece, { name, isGuess })
  }
  const inTextFiles = textFiles.flatMap((settings) => inTextFile(checkout, settings))
  add([...personalKeys(project), ...inVaults(project), ...inTextFiles], false)
  add(inLocalFiles(checkout, project, schema), true)
  return found
}

/** Each line of a key, and the spellings that JSON and a URL give a text. */
function piecesOf(text: string): string[] {
  const lines = text.split(/\r\n?|\n|\\n/).map((line) => line.trim())
  const telling =
    lines.length > 1 ? lines.filter((line) => /^[\w+/=-]{20,}$/.test(line) && !line.startsWith('-----')) : lines
  return (telling.length > 0 ? telling : lines.filter((line) => line.length >= 20))
    .map((line) => line.slice(0, 200))
    .filter(
      (piece) => piece.length >= MIN_LENGTH && !COMMON.test(piece) && !isPlaceholder(piece) && !piece.includes('\0'),
    )
    .flatMap((piece) => [piece, JSON.stringify(piece).slice(1, -1), encodeURIComponent(Buffer.from(piece).toString())])
}

/** A value is a sample once it is committed. One that is only staged may be a real secret that was pasted there. */
function samplesIn(checkout: Checkout, file: string, format: FormatName): string[] {
  const textsIn = (document: Document | undefined): string[] =>
    Array.from(document ? scalarsWhere(document.root, () => true) : [], textOf).flatMap((text) => [
      text,
      ...hiddenParts(text, String(masked(text))),
    ])
  const bytes = gitOutput(checkout.root, ['cat-file', 'blob', `HEAD:./${file}`])
  const committed = bytes && ifPossible(() => parseDocument(format, decode(bytes, file).text, file))
  const current = textsIn(checkout.documentIfSound(file, format))
  return [...textsIn(committed), ...current.filter((text) => SAYS_SAMPLE.test(text) && !isRandom(text))]
}

/** A name for browsers is no secret at all. */
function isSecretByName(keys: Path, text: string): boolean {
  return isSecretUnder(keys, text) && !isPlainSetting(keys, text) && !isForBrowsers(keys.at(-1) ?? '')
}

/** What stands in place of each mask. */
function hiddenParts(text: string, shown: string): string[] {
  const [first = '', ...rest] = shown.split(MASK)
  let at = first.length
  return rest.map((after, index) => {
    const end = index === rest.length - 1 ? text.length - after.length : text.indexOf(after, at + 1)
    const part = text.slice(at, Math.max(at, end))
    at = end + after.length
    return part
  })
}

function inLocalFiles(checkout: Checkout, project: Project, schema: Schema): NamedText[] {
  const { root, files } = inEveryEnvironment(project)
  const found: NamedText[] = []
  const scan = (document: Document, settings: FileSettings | undefined, where: string): void => {
    const called = (keys: Path): string => (settings ? nameOf(settings, keys) : keys.join('.'))
    const markOf = marksOfFile(schema, document, called)
    scalarsWhere(document.root, (keys, node) => {
      const text = textOf(node)
      const mark = markOf(keys)
      const name = `${called(keys)} (${where})`
      const isWhole = mark === 'secret' || isSecretByName(keys, text)
      // What only looks random may be an id that the code has too.
      const isId = /(?:id|sha|hash|version|uuid)$|public/i.test(keys.at(-1) ?? '')
      const parts = isWhole ? [text] : hiddenParts(text, isId ? maskCredentials(text) : String(masked(text)))
      for (const part of mark === 'public' ? [] : parts)
        if (!holdsReference({ ...node, value: part })) found.push({ text: part, name })
      return false
    })
  }
  const texts = new Set(project.textFiles.map(({ file }) => path.posix.normalize(file)))
  const isParsed = (name: string): boolean => !/\.local\.json$|(?:^|\/)\.params\//.test(name) && !texts.has(name)
  for (const file of localFilesOf(checkout, project).filter(isParsed)) {
    const settings = files.find((each) => path.posix.normalize(each.file) === file)
    if (checkout.text(file)) scan(checkout.document(file, settings?.format ?? formatOfName(file)), settings, file)
  }
  const shelf = ifPossible(() => readShelf(root, project.home)) ?? []
  // A replaced value is as likely to be an old sample.
  for (const item of shelf.filter(({ reason }) => reason === 'outdated')) {
    const document = ifPossible(() => openItem(item, '')?.document)
    if (document) scan(document, undefined, 'a removed value')
  }
  return found
}

/** Such a file is not parsed, so this goes by lines that look like `name = "value"`, and that the committed example lacks. */
function inTextFile(checkout: Checkout, { file, example }: TextSettings): NamedText[] {
  const committed = gitOutput(checkout.root, ['cat-file', 'blob', `HEAD:./${example}`])?.toString() ?? ''
  const settings = (checkout.text(file)?.text ?? '').matchAll(SETTING_IN_TEXT)
  return [...settings].flatMap(([, key = '', , quoted, text = quoted ?? '']) => {
    const parts = isSecretByName([key], text) ? [text] : hiddenParts(text, maskCredentials(text))
    return parts.filter((part) => !committed.includes(part)).map((part) => ({ text: part, name: `${key} (${file})` }))
  })
}

/** A private key ends with its public key, so its base64 can be known by its end on a machine that does not have it. */
const endOfPrivateKey = (publicKey: Buffer): string => publicKey.subarray(1).toString('base64')

/** The one in the variable, the one in the user's folder, and those of the members. */
function personalKeys({ root, home, manifest }: Project): NamedText[] {
  const own = [process.env, { ...process.env, [IDENTITY_VARIABLE]: undefined }].flatMap((processEnv) => {
    const key = ifPossible(() => readIdentity(processEnv))
    return key ? { text: endOfPrivateKey(key.publicKey), name: 'your personal key' } : []
  })
  const members = ifPossible(() =>
    readMembers({ root: path.resolve(root, home), secretsDir: projectSettings(manifest).secretsDir }),
  )
  const others = (members ?? []).flatMap(({ name, publicKey }) =>
    publicKey ? { text: endOfPrivateKey(publicKey), name: `the personal key of ${name}` } : [],
  )
  return [...own, ...others]
}

function inVaults(project: Project): NamedText[] {
  const { root } = project
  return vaultsOf(project).flatMap(({ environment, ...layout }) => {
    const keys = ifPossible(() => {
      if (layout.kind !== 'own' && environment === 'dev') return []
      const { pairs, spares } = readKeyring(root, layout)
      const ownPairs = [readPrivateKey(root, layout) ?? [], pairs, spares].flat()
      return [readPublicKey(root, layout) ?? [], ownPairs.map(({ publicKey }) => publicKey)].flat()
    })
    const secretsDir = path.posix.dirname(layout.folder)
    const vault = new Vault({ root, secretsDir, environment, processEnv: process.env })
    const keyName = `the private key of the ${environment} vault`
    return [
      ...(keys ?? []).map((publicKey) => ({ text: endOfPrivateKey(publicKey), name: keyName })),
      ...vault.names().flatMap((name) => {
        const texts = ifPossible(() => [vault.text(name), ...vault.earlierTexts(name)])
        return (texts ?? []).map((text) => ({ text, name: `${name} (the ${environment} vault)` }))
      }),
    ]
  })
}
