/**
 * Where an added or set value comes from. `section` is a top-level key beside the parameters, `comment` a commented-out
 * option, and `reference` the same value with a key's new name in it.
 */
export type ValueOrigin =
  'default' | 'answer' | 'environment' | 'generated' | 'section' | 'comment' | 'reference' | 'vault'

/** One line of a build's report. It is a part of the public API. */
export interface Change {
  action: 'add' | 'set' | 'remove' | 'rename' | 'restore'
  name: string
  source?: ValueOrigin
  /** The default that was taken is only a placeholder, or is empty where a value is wanted. */
  blank?: true
  /** The value that it replaces is in `.params/removed.json`. */
  oldValueKept?: true
  variable?: string
  /** For a default that the app does not need: where it gets the value from. */
  suppliedBy?: string
  /** The old name, for a rename. */
  from?: string
  /** For a value that has come from another file of the package. */
  fromFile?: string
  /** Only in a dry run, for a default or a variable; secrets are masked. */
  value?: string
}
