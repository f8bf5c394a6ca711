import type { Command, Option } from '../../command'

const LOCAL: Option = { short: 'l', description: 'change the override in .env.<env>.local, not the vault' }

export const SECRETS_COMMANDS: Command[] = [
  {
    name: 'secrets set',
    operands: 'NAME [FILE|-]',
    summary: 'Add or replace a secret, from a hidden prompt, a file or standard input',
    options: {
      random: { short: 'r', value: 'N', optional: true, description: 'make a value of N (or 16) random characters' },
      local: LOCAL,
    },
    example: 'params secrets set DATABASE_PASSWORD --env prod',
    load: () => import('./set'),
  },
  {
    name: 'secrets remove',
    operands: 'NAME',
    summary: 'Remove a secret',
    options: { local: LOCAL },
    example: 'params secrets remove OLD_TOKEN',
    load: () => import('./remove'),
  },
  {
    name: 'secrets list',
    summary: 'List the secrets and their local overrides, masked',
    options: { reveal: { short: 'r', description: 'show the values' } },
    example: 'params secrets list --env prod',
    load: () => import('./list'),
  },
  {
    name: 'secrets reveal',
    operands: 'NAME',
    summary: 'Print one secret, or its local override, byte for byte',
    example: 'params secrets reveal TLS_KEY > tls.key',
    load: () => import('./reveal'),
  },
  {
    name: 'secrets check',
    summary: 'Find secrets that are missing or do not open, and ask for the missing ones',
    options: { 'no-interaction': { short: 'n', description: 'never ask' } },
    example: 'params secrets check --env prod',
    load: () => import('./check'),
  },
  {
    name: 'secrets generate-keys',
    summary: "Make an environment's key pair",
    options: { rotate: { short: 'r', description: 'replace the pair, and seal every secret to the new one' } },
    example: 'params secrets generate-keys --rotate --env prod',
    load: () => import('./generate-keys'),
  },
  {
    name: 'secrets reseal',
    summary: 'Seal secrets from before a rotation to the current key',
    example: 'params secrets reseal --env prod',
    load: () => import('./reseal'),
  },
  {
    name: 'secrets decrypt-to-local',
    summary: 'Write every secret to .env.<env>.local, in plain text',
    options: { force: { short: 'f', description: 'also replace the values that are there' } },
    example: 'params secrets decrypt-to-local --force --env prod',
    load: () => import('./decrypt-to-local'),
  },
  {
    name: 'secrets encrypt-from-local',
    summary: 'Replace secrets with their overrides in .env.<env>.local',
    options: { force: { description: 'also replace a secret that changed after its local copy was made' } },
    example: 'params secrets encrypt-from-local',
    load: () => import('./encrypt-from-local'),
  },
  {
    name: 'secrets generate-backup-keys',
    operands: 'FOLDER',
    summary: 'Make a key pair for backups',
    example: 'params secrets generate-backup-keys /media/stick',
    load: () => import('./generate-backup-keys'),
  },
  {
    name: 'secrets export',
    operands: 'PUBLIC_KEY_FILE',
    summary: 'Print a backup of the vault, sealed to a backup key',
    options: { out: { value: 'FILE', description: 'write to this new file instead of printing' } },
    example: 'params secrets export backup-public-key.json --env prod --out prod-backup.json',
    load: () => import('./export'),
  },
  {
    name: 'secrets import',
    operands: 'BACKUP_FILE PRIVATE_KEY_FILE',
    summary: 'Put the secrets of a backup into the vault',
    options: { force: { short: 'f', description: 'also replace the secrets that the vault has' } },
    example: 'params secrets import prod-backup.json /media/stick/backup-private-key.json --env prod',
    load: () => import('./import'),
  },
]
