import type { Format } from '../format'
import { writtenEntries } from '../tree'
import { commentedOutVariables, optionsIn } from './commented'
import { editDotenv, excerptDotenv } from './edit'
import { hiddenVariables } from './mistakes'
import { type DotenvDocument, type DotenvEntry, parseDotenvDocument, passedOverLines } from './read'
import { referencesIn } from './value'

export const DOTENV: Format<DotenvDocument> = {
  title: '.env',
  fileNames: /(?:^|[\\/])\.env(?:[.-][^\\/]*)?$|\.env$/i,
  commentBetweenKeys: /\S.*/g,
  usualDistNames(file) {
    const stems = new Set([file, file.replace(/(?<=\.env)\.local$/, '')])
    return [...stems].flatMap((stem) => [`${stem}.dist`, `${stem}.example`])
  },
  hasOnlyText: true,
  alwaysInBraces: false,
  sampleLine: 'PORT=3000',
  keyInComment: /^[ \t]*(?:#+|\/\/)[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=/gm,
  parse: (text, file) => parseDotenvDocument(text, file),
  edit: (document, edits) => [editDotenv(document, edits)],
  excerpt: (located) => excerptDotenv(located),
  variableOf: ([name]) => name,
  options: (dist) => optionsIn(dist),
  commentedOutKeys: (local, dists, formerOptions = []) => commentedOutVariables(local, dists, formerOptions),
  referencesIn: ({ entry }) =>
    referencesIn((entry as DotenvEntry).parts).map(({ name, start, braced }) => ({
      name,
      start: start + (braced ? 2 : 1),
    })),
  hiddenKeys: (local, names) => hiddenVariables(local, names),
  linesWithoutEffect: (document) => [
    ...writtenEntries(document.root).filter((entry) => document.root.entries.get(entry.key) !== entry),
    ...passedOverLines(document).map(({ start }) => ({ start, end: start })),
  ],
  rewritten({ text, file }, { start, end }, change) {
    const document = parseDotenvDocument(`NAME=${change(text.slice(start, end))}`, file)
    const entry = document.root.entries.get('NAME')
    return entry && { document, entry }
  },
}
