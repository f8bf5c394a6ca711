import { isJsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import { isDevelopmentOrTest } from '../project/environment-names'
import { blockIn } from '../project/manifest'
import { mayHaveAnnotations } from '../schema/schema'
import type { Variables } from '../variables/variables'

/**
 * A short cut past the code that reads the block, which is a fifth of the preload's time. In dev and test, the check at
 * start holds a .env file only to its example's annotations. A property test holds this to what the check finds.
 */
export function hasNothingToCheck({ environment, files: { root, manifest } }: Variables): boolean {
  const block = blockIn(manifest)
  if (!isDevelopmentOrTest(environment) || !isJsonObject(block)) return false
  const isAsInitWritesIt = Object.keys(block).length === 2 && block.file === '.env' && block.example === '.env.example'
  return isAsInitWritesIt && !mayHaveAnnotations(readText(root, '.env.example')?.text ?? '')
}
