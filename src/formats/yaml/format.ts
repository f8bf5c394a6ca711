import type { Format } from '../format'
import { lineEnd } from '../text/lines'
import { droppedYaml } from './dropped-text'
import { editYaml } from './edit'
import { excerptYaml } from './excerpt'
import { portableYaml } from './layout'
import { mayBeLenient, parseYaml, YAML_COMMENTS, type YamlDocument } from './read'

export const YAML: Format<YamlDocument> = {
  fileNames: /\.ya?ml$/i,
  holdsVariables: false,
  alwaysInBraces: false,
  commentStyle: YAML_COMMENTS,
  parse: parseYaml,
  edit: editYaml,
  excerpt: excerptYaml,
  standardised: (document) => (mayBeLenient(document) ? portableYaml(document) : document),
  droppedText: droppedYaml,
  needsFinalLineBreak({ text, blockScalars }) {
    const last = blockScalars.at(-1)
    return last !== undefined && lineEnd(text, last.end) >= text.replace(/(?:\r\n?|\n)$/, '').length
  },
}
