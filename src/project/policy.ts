import type { FileConfig } from './block'

/** How a file is treated. It is worked out once from the entry, so that no other code has to interpret a setting. */
export interface Policy {
  /**
   * The defaults suit only a developer's machine. So an install writes them nowhere else and fails on no missing value,
   * and outside dev and test a build writes none beneath a real variable, and names those that are plainly for development.
   */
  hasDevelopmentDefaults: boolean
  /** The file is skipped if its dist file is absent, as in an image that has only the manifests. */
  mayLackDistFile: boolean
  /** An existing .env file gets a new key with an empty default as a comment, since an empty variable is not an unset one. */
  commentsOutEmptyKeys: boolean
  /** The missing keys that are asked for whatever their default is: all, or those that fit these names and globs. */
  asksFor: 'all' | string[]
  /** A key whose default is only a placeholder, such as `changeme`, is asked for, and named if nobody fills it in. */
  asksForBlanks: boolean
  /** A blank that nobody has filled in stays open, and a build makes up the secrets that the app can choose itself. */
  remembersBlanks: boolean
  /** The app loads the example too, as it does a committed .env below .env.local. So only its blanks are written. */
  isLaidOverExample: boolean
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
  /** The dist file lists overrides of a committed .env file, so a key of that file does not count as supplied. */
  overridesCommittedFile: boolean
  /** A .env file is made even if a later one has every key, since tests do without .env.local. */
  isMadeEvenIfOverridden: boolean
  /** Maps are compared key by key, and not as one value. */
  recursive: boolean
  /** `%name%` refers to another parameter, and is not text. */
  references: boolean
  /** `references` is switched on if the dist file turns out to use them. */
  detectsReferences: boolean
}

export function policyOf(entry: FileConfig, holdsVariables: boolean): Policy {
  const isExample = entry.example !== undefined
  const isNestedExample = isExample && !holdsVariables
  const { ask = isExample ? 'blanks' : 'all' } = entry
  // Before there was "example", `init` marked one with "ask": "blanks".
  const isAdopted = isExample || ask === 'blanks'
  const keepOutdated = entry['keep-outdated'] ?? (isExample || holdsVariables)
  return {
    hasDevelopmentDefaults: isExample,
    mayLackDistFile: isExample,
    commentsOutEmptyKeys: isExample && holdsVariables,
    asksFor: ask === 'blanks' ? [] : ask,
    asksForBlanks: ask === 'blanks',
    remembersBlanks: isExample,
    isLaidOverExample: holdsVariables && entry.file === `${entry.example}.local`,
    withholdsSamples: (entry['sample-secrets'] ?? (isExample ? 'dev-only' : 'everywhere')) === 'dev-only',
    copiesSecrets: entry['copy-secrets'] === true,
    keepOutdated,
    respectsCommentedOut: holdsVariables || (isAdopted && keepOutdated),
    watchesDroppedKeys: (holdsVariables || isAdopted) && keepOutdated,
    overridesCommittedFile: !isAdopted,
    isMadeEvenIfOverridden: !isAdopted,
    recursive: entry.recursive ?? isNestedExample,
    references: entry.references ?? !isNestedExample,
    detectsReferences: isNestedExample && entry.references === undefined,
  }
}
