import { startsItsLine } from '../text/lines'
import type { YamlDocument } from './read'

/** Whether it may use a form which other readers refuse. */
export function mayBeLenient(document: YamlDocument): boolean {
  const { lenientScalars, brackets } = document
  return lenientScalars.length > 0 || brackets.some(({ end }) => startsItsLine(document.text, end - 1))
}
