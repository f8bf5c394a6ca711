import {
  adviceAtMonorepoRoot,
  chooseVaultPlace,
  protectPrivateKeys,
  refuseWrongFolder,
} from '../../../manage/secrets/choose-vault'
import { readManifest } from '../../../project/manifest'
import { projectSettings } from '../../../project/project-settings'
import type { VaultPlace } from '../../../secrets/layouts/layout'
import { isValidName, NAME_RULE } from '../../../secrets/names'
import { type Invocation, UsageError } from '../../command'

/** Whatever the command, the private keys that it comes upon are first made safe. */
export function vaultPlace({ root, env, output }: Invocation): VaultPlace {
  output.report(projectSettings(readManifest(root)).findings, 'build')
  const { place, findings } = chooseVaultPlace(root, env)
  output.report(findings, 'build')
  const advice = adviceAtMonorepoRoot(root)
  if (advice) output.warn(advice)
  protectPrivateKeys(place)
  return place
}

/** The same for a command that makes no sense outside a project. */
export function vaultPlaceInProject(invocation: Invocation): VaultPlace {
  refuseWrongFolder(invocation.root)
  return vaultPlace(invocation)
}

export function nameOperand({ operands }: Invocation, index = 0): string {
  const name = operands[index] ?? ''
  if (isValidName(name)) return name
  throw new UsageError(NAME_RULE)
}
