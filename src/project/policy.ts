import type { FileConfig } from './block'

/** How a file is treated. It is worked out once from the entry, so that no other code has to interpret a setting. */
export interface Policy {
  /** The missing keys that are asked for whatever their default is: all, or those that fit these names and globs. */
  asksFor: 'all' | string[]
  /** A key whose default is only a placeholder, such as `changeme`, is asked for, and named if nobody fills it in. */
  asksForBlanks: boolean
  /** Outside dev and test, a secret is left empty in place of its committed default. */
  withholdsSamples: boolean
  /** Keys that the dist file lacks stay in the local file. */
  keepOutdated: boolean
  /** The owner may comment a key out to switch it off, and is told of keys that the dist file drops. */
  respectsCommentedOut: boolean
  /** The dist file lists overrides of a committed .env file, so a key of that file does not count as supplied. */
  overridesCommittedFile: boolean
  /** A .env file is made even if a later one has every key, since tests do without .env.local. */
  isMadeBeneathOthers: boolean
  /** Maps are compared key by key, and not as one value. */
  recursive: boolean
  /** `%name%` refers to another parameter, and is not text. */
  references: boolean
}

export function policyOf(entry: FileConfig, holdsVariables: boolean): Policy {
  const { ask = 'all' } = entry
  // `init` writes "blanks" for an example that the project had before us.
  const isAdopted = ask === 'blanks'
  const keepOutdated = entry['keep-outdated'] ?? holdsVariables
  return {
    asksFor: isAdopted ? [] : ask,
    asksForBlanks: isAdopted,
    withholdsSamples: entry['sample-secrets'] === 'dev-only',
    keepOutdated,
    respectsCommentedOut: holdsVariables || (isAdopted && keepOutdated),
    overridesCommittedFile: !isAdopted,
    isMadeBeneathOthers: !isAdopted,
    recursive: entry.recursive ?? false,
    references: entry.references ?? true,
  }
}
