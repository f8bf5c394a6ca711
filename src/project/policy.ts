import type { FileConfig } from './block'

/** How a file is treated. It is worked out once from the entry, so that no other code has to interpret a setting. */
export interface Policy {
  /**
   * The dist file is an `example`, whose defaults suit only a developer's machine. So an install writes them nowhere
   * else and fails on no missing value or file, a blank stays open until it is filled in, and secrets are made up.
   */
  isExample: boolean
  /** The project had the file before it had us: it is an example, or has the `"ask": "blanks"` that `init` once wrote. */
  isAdopted: boolean
  /** The app loads the example too, as it does a committed .env below .env.local. So only its blanks are written. */
  isLaidOverExample: boolean
  /** The missing keys that are asked for whatever their default is: all, or those that fit these names and globs. */
  asksFor: 'all' | string[]
  /** A key whose default is only a placeholder, such as `changeme`, is asked for, and named if nobody fills it in. */
  asksForBlanks: boolean
  /** Outside dev and test, a secret is left empty in place of its committed default. */
  withholdsSamples: boolean
  /** In dev and test, the file gets the vault's values, for an app that reads it by itself. */
  copiesSecrets: boolean
  /** Keys that the dist file lacks stay in the local file. */
  keepOutdated: boolean
  /** The owner may comment a key out to switch it off. */
  respectsCommentedOut: boolean
  /** A key that the dist file drops is kept and named, and its value is offered to the key that seems to replace it. */
  watchesDroppedKeys: boolean
  /** Maps are compared key by key, and not as one value. */
  recursive: boolean
  /** `%name%` refers to another parameter, and is not text. */
  references: boolean
  /** `references` is switched on if the dist file turns out to use them. */
  detectsReferences: boolean
}

export function policyOf(entry: FileConfig, isDotenv: boolean): Policy {
  const isExample = entry.example !== undefined
  const isNestedExample = isExample && !isDotenv
  const { ask = isExample ? 'blanks' : 'all' } = entry
  const isAdopted = isExample || ask === 'blanks'
  const keepOutdated = entry['keep-outdated'] ?? (isExample || isDotenv)
  return {
    isExample,
    isAdopted,
    isLaidOverExample: isDotenv && entry.file === `${entry.example}.local`,
    asksFor: ask === 'blanks' ? [] : ask,
    asksForBlanks: ask === 'blanks',
    withholdsSamples: (entry['sample-secrets'] ?? (isExample ? 'dev-only' : 'everywhere')) === 'dev-only',
    copiesSecrets: entry['copy-secrets'] === true,
    keepOutdated,
    respectsCommentedOut: isDotenv || (isAdopted && keepOutdated),
    watchesDroppedKeys: (isDotenv || isAdopted) && keepOutdated,
    recursive: entry.recursive ?? isNestedExample,
    references: entry.references ?? !isNestedExample,
    detectsReferences: isNestedExample && entry.references === undefined,
  }
}
