// The secrets that this machine holds, as they would look in a file.

import { openItem } from '../../builder/shelf'
import { readShelf } from '../../builder/shelf-file'
import { formatOfName, parseDocument } from '../../formats/registry'
import { decode } from '../../formats/text/encoding'
import { readText } from '../../formats/text/text-file'
import { type Document, type Path, scalarsWhere, textOf } from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { isForBrowsers, isPlainSetting } from '../../guesses/samples'
import { marksOfFile } from '../../guesses/secrecy/marks'
import { MASK, masked } from '../../guesses/secrecy/mask'
import { isSecretUnder } from '../../guesses/secrecy/names'
import { isRandom, maskCredentials } from '../../guesses/secrecy/shapes'
import { findDistFiles } from '../../project/dist-files'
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
import { attempt, ParamsError } from '../../system/errors'
import { gitOutput } from '../../system/git'
import { path } from '../../system/node'
import { localFilesOf } from './private-files'

/** By the text to look for. */
export type Needles = Map<string, Needle>

export interface Needle {
  name: string
  /** It was taken for a secret by its name or shape, which `@public` overrides. */
  isGuess: boolean
}

const MIN_LENGTH = 6
/** They stand in any project, so finding one tells nothing. */
const COMMON =
  /^(?:password|secret|postgres(?:ql)?|mysql|mariadb|mongodb|rabbitmq|keycloak|elastic|localhost|default|example|testing|development|production|minioadmin|undefined|12345678?|123456)$/i
const SETTING_IN_TEXT =
  /(?<![\w-])([\w-]{1,80})["']?[ \t]*[:=][ \t]*(?:(["'`])(.{1,2000}?)\2|([\w+/=:@-]{1,2000})[ \t]*$)/gm
const SAYS_SAMPLE = /(?<![a-z])(?:dev|test|local|example|sample|dummy|fake|mock|insecure)(?![a-z])/i

export function ownSecrets(project: Project): Needles {
  const needles: Needles = new Map()
  const dists = project.files.flatMap((settings) => distsOf(project.root, settings))
  const samples = new Set(dists.flatMap(({ samples: own }) => own))
  const add = (secrets: readonly { text: string; name: string }[], isGuess: boolean): void => {
    for (const { text, name } of secrets.filter(({ text }) => !samples.has(text)))
      for (const piece of piecesOf(text)) if (!needles.has(piece)) needles.set(piece, { name, isGuess })
  }
  add([...personalKeys(project), ...inVaults(project)], false)
  add(
    project.textFiles.flatMap((settings) => inTextFile(project.root, settings)),
    false,
  )
  add(inLocalFiles(project, new Schema(dists.flatMap(({ document }) => document ?? []))), true)
  return needles
}

/** Each line of a key, and the spellings that JSON and a URL give a text. */
function piecesOf(text: string): string[] {
  const lines = text.split(/\r\n?|\n|\\n/).map((line) => line.trim())
  const telling =
    lines.length > 1 ? lines.filter((line) => /^[\w+/=-]{20,}$/.test(line) && !line.startsWith('-----')) : lines
  const pieces = (telling.length > 0 ? telling : lines.filter((line) => line.length >= 20)).map((line) =>
    line.slice(0, 200),
  )
  return pieces
    .filter(
      (piece) => piece.length >= MIN_LENGTH && !COMMON.test(piece) && !isPlaceholder(piece) && !piece.includes('\0'),
    )
    .flatMap((piece) => [piece, JSON.stringify(piece).slice(1, -1), encodeURIComponent(Buffer.from(piece).toString())])
}

/** A value is a sample once it is committed. One that is only staged may be a real secret that was pasted there. */
function distsOf(root: string, settings: FileSettings): { document: Document | undefined; samples: string[] }[] {
  return findDistFiles(root, settings, () => 'dev').present.map((file) => {
    const parse = (text: () => string | undefined): Document | undefined => {
      const document = attempt(() => parseDocument(settings.format, text() ?? '', file))
      return document instanceof ParamsError ? undefined : document
    }
    const document = parse(() => readText(root, file)?.text)
    const committed = parse(
      () => decode(gitOutput(root, ['cat-file', 'blob', `HEAD:./${file}`]) ?? Buffer.alloc(0), file).text,
    )
    const textsIn = (each: Document | undefined): string[] =>
      Array.from(each ? scalarsWhere(each.root, () => true) : [], textOf).flatMap((text) => [
        text,
        ...hiddenParts(text, String(masked(text))),
      ])
    return {
      document,
      samples: [
        ...textsIn(committed),
        ...textsIn(document).filter((text) => SAYS_SAMPLE.test(text) && !isRandom(text)),
      ],
    }
  })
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

function inLocalFiles(project: Project, schema: Schema): { text: string; name: string }[] {
  const { root, files } = inEveryEnvironment(project)
  const found: { text: string; name: string }[] = []
  const scan = (document: Document, settings: FileSettings | undefined, where: string, parent: Path = []): void => {
    const called = (keys: Path): string => (settings ? nameOf(settings, keys) : keys.join('.'))
    const markOf = marksOfFile(schema, document, called)
    scalarsWhere(document.root, (inner, node) => {
      const [keys, text] = [[...parent, ...inner], textOf(node)]
      const mark = markOf(keys)
      const name = `${called(keys)} (${where})`
      // What only looks random may be an id that the code has too; a name for browsers is no secret at all.
      const isWhole =
        mark === 'secret' ||
        (isSecretUnder(keys, text) && !isPlainSetting(keys, text) && !isForBrowsers(keys.at(-1) ?? ''))
      const isId = /(?:id|sha|hash|version|uuid)$|public/i.test(keys.at(-1) ?? '')
      const parts = isWhole ? [text] : hiddenParts(text, isId ? maskCredentials(text, MASK) : String(masked(text)))
      for (const part of mark === 'public' ? [] : parts)
        if (!holdsReference({ ...node, value: part })) found.push({ text: part, name })
      return false
    })
  }
  const texts = new Set(project.textFiles.map(({ file }) => path.posix.normalize(file)))
  const isParsed = (name: string): boolean => !/\.local\.json$|(?:^|\/)\.params\//.test(name) && !texts.has(name)
  for (const file of localFilesOf(project).filter(isParsed)) {
    const settings = files.find((each) => path.posix.normalize(each.file) === file)
    const text = readText(root, file)?.text
    if (text !== undefined) scan(parseDocument(settings?.format ?? formatOfName(file), text, file), settings, file)
  }
  const shelf = attempt(() => readShelf(root, project.home))
  // A replaced value is as likely to be an old sample.
  for (const item of Array.isArray(shelf) ? shelf.filter(({ reason }) => reason === 'outdated') : []) {
    const document = attempt(() => openItem(item, '')?.document)
    if (document && !(document instanceof ParamsError)) scan(document, undefined, 'a removed value')
  }
  return found
}

/** Such a file is not parsed, so this goes by lines that look like `name = "value"`, and that the committed example lacks. */
function inTextFile(root: string, { file, example }: TextSettings): { text: string; name: string }[] {
  const committed = gitOutput(root, ['cat-file', 'blob', `HEAD:./${example}`])?.toString() ?? ''
  const settings = (readText(root, file)?.text ?? '').matchAll(SETTING_IN_TEXT)
  return [...settings].flatMap(([, key = '', , quoted, text = quoted ?? '']) => {
    const isWhole = isSecretUnder([key], text) && !isPlainSetting([key], text) && !isForBrowsers(key)
    const parts = isWhole ? [text] : hiddenParts(text, maskCredentials(text, MASK))
    return parts.filter((part) => !committed.includes(part)).map((part) => ({ text: part, name: `${key} (${file})` }))
  })
}

/** A private key ends with its public key, so its base64 can be known by its end on a machine that does not have it. */
const endOfPrivateKey = (publicKey: Buffer): string => publicKey.subarray(1).toString('base64')

/** The one in the variable, the one in the user's folder, and those of the members. */
function personalKeys({ root, home, manifest }: Project): { text: string; name: string }[] {
  const own = [process.env, { ...process.env, [IDENTITY_VARIABLE]: undefined }].flatMap((processEnv) => {
    const key = attempt(() => readIdentity(processEnv))
    return key && !(key instanceof ParamsError)
      ? { text: endOfPrivateKey(key.publicKey), name: 'your personal key' }
      : []
  })
  const members = attempt(() =>
    readMembers({ root: path.resolve(root, home), secretsDir: projectSettings(manifest).secretsDir }),
  )
  const others = (Array.isArray(members) ? members : []).flatMap(({ name, publicKey }) =>
    publicKey ? { text: endOfPrivateKey(publicKey), name: `the personal key of ${name}` } : [],
  )
  return [...own, ...others]
}

function inVaults(project: Project): { text: string; name: string }[] {
  const { root } = project
  return vaultsOf(project).flatMap(({ environment, ...layout }) => {
    const keys = attempt(() => {
      const { pairs, spares } = readKeyring(root, layout)
      return layout.kind === 'own' || environment !== 'dev'
        ? [
            readPublicKey(root, layout) ?? [],
            [readPrivateKey(root, layout) ?? [], pairs, spares].flat().map(({ publicKey }) => publicKey),
          ].flat()
        : []
    })
    const vault = new Vault({
      root,
      secretsDir: path.posix.dirname(layout.folder),
      environment,
      processEnv: process.env,
    })
    return [
      ...(Array.isArray(keys) ? keys : []).map((publicKey) => ({
        text: endOfPrivateKey(publicKey),
        name: `the private key of the ${environment} vault`,
      })),
      ...vault.names().flatMap((name) => {
        const texts = attempt(() => [vault.text(name), ...vault.earlierTexts(name)])
        return (Array.isArray(texts) ? texts : []).map((text) => ({ text, name: `${name} (the ${environment} vault)` }))
      }),
    ]
  })
}
