import type { Format } from '../format'
import { NESTED_HABITS } from '../nested'
import { lineEnd } from '../text/lines'
import { portableYaml } from './copy'
import { mayBeLenient, type YamlDocument } from './document'
import { editYaml, excerptYaml } from './edit'
import { parseYaml } from './read'
import { parseSimpleYaml } from './simple'
import { droppedYaml } from './syntax'

export const YAML: Format<YamlDocument> = {
  title: 'YAML',
  fileNames: /\.ya?ml$/i,
  ...NESTED_HABITS,
  commentBetweenKeys: /#.*/g,
  alwaysInBraces: false,
  parse: (text, file) => parseSimpleYaml(text, file) ?? parseYaml(text, file),
  edit: (document, edits) => editYaml(document, edits),
  excerpt: (located) => excerptYaml(located),
  standardised: (document) => (mayBeLenient(document) ? portableYaml(document) : document),
  droppedText: (document, entry) => droppedYaml(document, entry),
  needsFinalLineBreak({ text, blockScalars }) {
    const last = blockScalars.at(-1)
    return last !== undefined && lineEnd(text, last.end) >= text.replace(/(?:\r\n?|\n)$/, '').length
  },
}
