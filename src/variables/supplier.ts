// Whether a variable that one .env file lacks reaches the app all the same.

import type { Definition } from '../formats/dotenv/expand'
import { unexpanded } from '../formats/dotenv/value'
import { isPlaceholder } from '../guesses/placeholders'
import { asksToGenerate } from '../schema/generated'
import { path } from '../system/node'
import { CASCADE_FILE, environmentOfFile } from './dotenv-files'
import type { Variables } from './variables'

/** Where the app gets a variable from, other than from the file that lacks it. */
export interface Supplier {
  kind: 'environment' | 'file' | 'vault'
  /** In words: `the environment`, a file's name, `the dev vault`. */
  place: string
  /** A value in the file that lacks it would win over this one. */
  wouldBeHidden: boolean
  /** It counts even if the file has the name with an empty value. */
  beatsEmpty: boolean
  isEmpty: boolean
}

/** Absolute paths: the file that lacks the variable, and its dist files, which only hold defaults. */
export interface LackingFile {
  file: string
  distFiles: readonly string[]
  /** Whether its defaults are meant to win over a lower file that git tracks. */
  overridesCommitted: boolean
  isCommitted: (file: string) => boolean
}

export const FROM_THE_ENVIRONMENT: Supplier = {
  kind: 'environment',
  place: 'the environment',
  wouldBeHidden: false,
  beatsEmpty: true,
  isEmpty: false,
}

/** Without `lacking`, as `env-map` sees the variables: every source wins over the file's own value. */
export function supplierOf(variables: Variables, name: string, lacking?: LackingFile): Supplier | undefined {
  const real = variables.real(name) ? FROM_THE_ENVIRONMENT : undefined
  // Some other program reads such a file, and sees neither the cascade nor the vault.
  if (lacking && !variables.files.isInCascade(lacking.file)) return real
  const inFiles = suppliersInFiles(variables, name, lacking)
  const vault: Supplier | undefined = variables.isInVault(name)
    ? {
        kind: 'vault',
        place: `the ${variables.vaultPlace.environment} vault`,
        wouldBeHidden: lacking !== undefined,
        beatsEmpty: true,
        isEmpty: false,
      }
    : undefined
  const all = [real, ...inFiles, vault].filter((supplier) => supplier !== undefined)
  const winner = real ?? (inFiles[0]?.isEmpty ? (vault ?? inFiles[0]) : all[0])
  // What wins today may be gone tomorrow, so a default must not come between it and a lower source.
  return winner && { ...winner, wouldBeHidden: all.some(({ wouldBeHidden }) => wouldBeHidden) }
}

/** The winner first. */
function suppliersInFiles(variables: Variables, name: string, lacking: LackingFile | undefined): Supplier[] {
  const { root } = variables.files
  const supplierIn = ({ place, parts, source }: Definition): Supplier[] => {
    const { file } = place()
    const absolute = path.resolve(root, file)
    const isOwn = lacking !== undefined && [lacking.file, ...lacking.distFiles].includes(absolute)
    if (isOwn || path.basename(file) === '.env.dist' || asksToGenerate(source)) return []
    const isBelow = lacking !== undefined && rankOf(root, absolute) < rankOf(root, lacking.file)
    // To override is the point of an environment's own file, and of any file that lies over committed defaults.
    // A committed placeholder is no value, wherever it lies.
    const text = unexpanded(parts)
    if (isBelow && environmentOfFile(lacking.file) !== undefined) return []
    const givesWay = isPlaceholder(text) || (isBelow && (lacking.overridesCommitted || text === ''))
    if (givesWay && lacking?.isCommitted(absolute)) return []
    return [{ kind: 'file', place: file, wouldBeHidden: isBelow, beatsEmpty: !isBelow, isEmpty: text === '' }]
  }
  return variables.definitionsOf(name).flatMap(supplierIn).reverse()
}

/** Grows with a file's place in the cascade. The dump's name puts it among the highest. */
function rankOf(root: string, file: string): number {
  const [, environment, local] = CASCADE_FILE.exec(path.basename(file)) ?? []
  return (environment ? 4 : 0) + (local ? 2 : 0) + (path.dirname(file) === root ? 1 : 0)
}
