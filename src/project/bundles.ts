// bundles.json, which recipes write and load() reads.

import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import { ParamsError } from '../system/errors'
import { refuseNewerFormat } from '../system/file-error'
import { spellingsOf } from './environment-names'
import { placeholderExpander, projectSettings } from './project-settings'
import { NAMES } from './setting-rules'

const VERSION = 1
export const REGISTRY_FILE = '%CONFIG_DIR%/bundles.json'
export const EMPTY_REGISTRY = `{\n  "version": ${VERSION},\n  "bundles": {}\n}\n`

/** The modules that are switched on in the environment, in the registry's order. */
export function enabledBundles(root: string, manifest: JsonObject, environment: string): string[] {
  const file = placeholderExpander(projectSettings(manifest).recipePlaceholders)(REGISTRY_FILE)
  const wanted = ['all', ...spellingsOf(environment)]
  return Object.entries(parseRegistry(readText(root, file)?.text ?? EMPTY_REGISTRY, file))
    .filter(([, environments]) => environments.some((name) => wanted.includes(name)))
    .map(([module]) => module)
}

export function parseRegistry(text: string, file: string): Record<string, string[]> {
  const { version, bundles } = parseJsonObject(text, file)
  refuseNewerFormat(version, VERSION, file)
  if (version === VERSION && isJsonObject(bundles) && Object.values(bundles).every(NAMES.accepts))
    return bundles as Record<string, string[]>
  const fix = 'Write it as { "version": 1, "bundles": { "module": ["all"] } }.'
  throw new ParamsError('DAMAGED', ['this is not a registry of bundles.', fix], { file })
}
