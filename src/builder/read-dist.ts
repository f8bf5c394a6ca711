import type { Checkout } from '../checkout/checkout'
import { isDotenv } from '../formats/registry'
import type { Document } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import { servesMembers } from '../project/install-script'
import { readManifest } from '../project/manifest'
import { combineDist, type Dist } from '../sync/dist'
import { type CauseAndFix, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists, realPath, statOf } from '../system/read'
import type { BuildOptions } from './api'

/** Gives the dist file, or in words why the local file is skipped. */
export function readDist(
  checkout: Checkout,
  settings: FileSettings,
  { ifPresent }: Pick<BuildOptions, 'ifPresent'>,
): Dist | string {
  const { root } = checkout
  if (settings.devOnly && checkout.isProductionInstall(settings))
    return 'it is dev-only, and this is a production install'
  const special = isDotenv(settings) ? specialFileOf(root, settings.file) : undefined
  if (special) return special
  const { present, absent } = checkout.distFiles(settings)
  const target = realPath(root, settings.file)
  for (const name of [...present, ...(absent ?? [])]) {
    if (realPath(root, name) !== target) continue
    const explanation: CauseAndFix = [
      `"file" and "${settings.isExample ? 'example' : 'dist-file'}" are the same file (${name}).`,
      'Give the local file a path of its own.',
    ]
    throw new ParamsError('SAME_FILE', explanation, { file: settings.file })
  }
  if (absent && (ifPresent || settings.isExample)) return `there is no ${absent.join(' or ')}`
  if (absent) throw noDistFile(root, settings, absent)
  const [first, ...rest] = present.map((name): Document => checkout.document(name, settings.format))
  return first ? combineDist(settings, [first, ...rest]) : 'no committed file has defaults for this environment'
}

/** A password manager may serve .env as a pipe. That is left alone, and so is .env.local, whose defaults would hide it. */
function specialFileOf(root: string, file: string): string | undefined {
  const stats = statOf(root, file)
  if (stats?.isFIFO() || stats?.isCharacterDevice()) return `it is ${stats.isFIFO() ? 'a pipe' : 'a device'}`
  return file.endsWith('.env.local') && statOf(root, file.replace(/\.local$/, ''))?.isFIFO()
    ? '.env is a pipe'
    : undefined
}

function noDistFile(root: string, { home }: FileSettings, [file = '', ...others]: readonly string[]): ParamsError {
  const nor = others.length > 0 ? `, nor ${others.join(' or ')}` : ''
  const forMembers = home === '.' && servesMembers(readManifest(root))
  const fix = forMembers
    ? "For the monorepo's members, add --workspaces."
    : exists(root, path.join(home, 'package.json'))
      ? 'Create it with "params init", set "dist-file", or pass --if-present to do without.'
      : `There is no package.json in ${root} or above: run this in the project's folder, or create the file.`
  return new ParamsError('NO_DIST_FILE', [`the dist file does not exist${nor}.`, fix], { file })
}
