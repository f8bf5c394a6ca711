import type { Command, Option } from '../../command'
import { secretsExport, secretsGenerateBackupKeys, secretsImport } from './backup'
import { secretsCheck } from './check'
import { secretsDecryptToLocal, secretsEncryptFromLocal, secretsMoveIn } from './dotenv-files'
import { secretsGenerateKeys, secretsReseal } from './keys'
import { secretsRemove, secretsRename } from './remove-and-rename'
import { secretsSet } from './set'
import { secretsList, secretsReveal } from './show'
import { secretsGrant, secretsJoin, secretsMembers, secretsRevoke } from './team'

const LOCAL: Option = { short: 'l', description: 'change the override in .env.<env>.local, not the vault' }

export const SECRETS_COMMANDS: Command[] = [
  {
    name: 'secrets set',
    operands: 'NAME [FILE|-]',
    summary: 'Add or replace a secret, from a hidden prompt, a file or standard input',
    options: {
      random: { short: 'r', value: 'N', optional: true, description: 'make a value of N (or 16) random characters' },
      'keep-previous': { description: 'keep the present value as an earlier generation' },
      local: LOCAL,
    },
    example: 'params secrets set DATABASE_PASSWORD --env prod',
    load: async () => ({ run: secretsSet }),
  },
  {
    name: 'secrets remove',
    operands: 'NAME',
    summary: 'Remove a secret',
    options: { generation: { value: 'ID', description: 'remove only this generation' }, local: LOCAL },
    example: 'params secrets remove OLD_TOKEN',
    load: async () => ({ run: secretsRemove }),
  },
  {
    name: 'secrets rename',
    operands: 'OLD NEW',
    summary: 'Give a secret another name',
    example: 'params secrets rename TOKEN API_TOKEN',
    load: async () => ({ run: secretsRename }),
  },
  {
    name: 'secrets move-in',
    operands: 'FILE [NAME...]',
    summary: "Move a .env file's secrets, or the named values, into the vault",
    options: { force: { short: 'f', description: 'also replace the secrets that the vault has' } },
    example: 'params secrets move-in .env.production',
    load: async () => ({ run: secretsMoveIn }),
  },
  {
    name: 'secrets list',
    summary: 'List the secrets and their local overrides, masked',
    options: { reveal: { short: 'r', description: 'show the values' } },
    example: 'params secrets list --env prod',
    load: async () => ({ run: secretsList }),
  },
  {
    name: 'secrets reveal',
    operands: 'NAME',
    summary: 'Print one secret, or its local override, byte for byte',
    example: 'params secrets reveal TLS_KEY > tls.key',
    load: async () => ({ run: secretsReveal }),
  },
  {
    name: 'secrets check',
    summary: 'Find secrets that are missing or do not open, and ask for the missing ones',
    options: { 'no-interaction': { short: 'n', description: 'never ask' } },
    example: 'params secrets check --env prod',
    load: async () => ({ run: secretsCheck }),
  },
  {
    name: 'secrets join',
    operands: '[NAME]',
    summary: 'Become a member, so that a teammate can grant you access',
    options: { 'print-key': { description: 'for CI or a server: make a key of its own, and print it' } },
    example: 'params secrets join',
    load: async () => ({ run: secretsJoin }),
  },
  {
    name: 'secrets grant',
    operands: 'NAME',
    summary: 'Let a member open a vault',
    example: 'params secrets grant ci --env prod',
    load: async () => ({ run: secretsGrant }),
  },
  {
    name: 'secrets revoke',
    operands: 'NAME',
    summary: 'Lock a member out, and list the values to change',
    options: { yes: { short: 'y', description: 'do not ask first' } },
    example: 'params secrets revoke old-laptop',
    load: async () => ({ run: secretsRevoke }),
  },
  {
    name: 'secrets members',
    summary: 'List the members, with the vaults that each can open',
    example: 'params secrets members',
    load: async () => ({ run: secretsMembers }),
  },
  {
    name: 'secrets generate-keys',
    summary: "Make an environment's key pair",
    options: { rotate: { short: 'r', description: 'replace the pair, and seal every secret to the new one' } },
    example: 'params secrets generate-keys --rotate --env prod',
    load: async () => ({ run: secretsGenerateKeys }),
  },
  {
    name: 'secrets reseal',
    summary: 'Seal secrets from before a rotation to the current key',
    example: 'params secrets reseal --env prod',
    load: async () => ({ run: secretsReseal }),
  },
  {
    name: 'secrets decrypt-to-local',
    summary: 'Write every secret to .env.<env>.local, in plain text',
    options: { force: { short: 'f', description: 'also replace the values that are there' } },
    example: 'params secrets decrypt-to-local --force --env prod',
    load: async () => ({ run: secretsDecryptToLocal }),
  },
  {
    name: 'secrets encrypt-from-local',
    summary: 'Replace secrets with their overrides in .env.<env>.local',
    options: { force: { description: 'also replace a secret that changed after its local copy was made' } },
    example: 'params secrets encrypt-from-local',
    load: async () => ({ run: secretsEncryptFromLocal }),
  },
  {
    name: 'secrets generate-backup-keys',
    operands: 'FOLDER',
    summary: 'Make a key pair for backups',
    example: 'params secrets generate-backup-keys /media/stick',
    load: async () => ({ run: secretsGenerateBackupKeys }),
  },
  {
    name: 'secrets export',
    operands: 'PUBLIC_KEY_FILE',
    summary: 'Print a backup of the vault, sealed to a backup key',
    options: { out: { value: 'FILE', description: 'write to this new file instead of printing' } },
    example: 'params secrets export backup-public-key.json --env prod --out prod-backup.json',
    load: async () => ({ run: secretsExport }),
  },
  {
    name: 'secrets import',
    operands: 'BACKUP_FILE PRIVATE_KEY_FILE',
    summary: 'Put the secrets of a backup into the vault',
    options: { force: { short: 'f', description: 'also replace the secrets that the vault has' } },
    example: 'params secrets import prod-backup.json /media/stick/backup-private-key.json --env prod',
    load: async () => ({ run: secretsImport }),
  },
]
