import type { Format } from '../format'
import { editDotenv, excerptDotenv } from './edit'
import { type DotenvDocument, parseDotenvDocument } from './read'

export const DOTENV: Format<DotenvDocument> = {
  title: '.env',
  fileNames: /(?:^|[\\/])\.env(?:[.-][^\\/]*)?$|\.env$/i,
  holdsVariables: true,
  alwaysInBraces: false,
  parse: (text, file) => parseDotenvDocument(text, file),
  edit: (document, edits) => [editDotenv(document, edits)],
  excerpt: (located) => excerptDotenv(located),
}
