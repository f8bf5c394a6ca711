import { ParamsError } from './errors'

/** Every stored format of ours carries a version. A file from a later release is refused, never guessed at. */
export function refuseNewerFormat(version: unknown, supported: number, file: string): void {
  if (typeof version !== 'number' || version <= supported) return
  throw new ParamsError('NEWER_FORMAT', ['a newer parameter-handler wrote this file.', 'Upgrade the package.'], {
    file,
  })
}
