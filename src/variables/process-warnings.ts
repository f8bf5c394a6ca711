import { describeFinding, type Finding, type RatedFinding } from '../findings/finding'

type AnyFinding = Finding | RatedFinding

const said = new Set<string>()

/** A value that an earlier load has put into the environment has lost its place, so a name counts alone. */
const keyOf = (root: string, { code, name, file }: AnyFinding): string => [root, code, name ?? file].join('\0')

/** How the library speaks when it goes on all the same: once for each finding, as a warning of the process. */
export function warnInProcess(root: string, findings: readonly AnyFinding[]): void {
  for (const finding of findings)
    if (said.size < said.add(keyOf(root, finding)).size) process.emitWarning(describeFinding(finding), 'ParamsWarning')
}

/** For a command that has printed these itself, and then calls the library. */
export function countAsSaid(root: string, findings: readonly AnyFinding[]): void {
  for (const finding of findings) said.add(keyOf(root, finding))
}
