// Each writing command, with each of its file operations broken in turn.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { changeVault, planRemoval } from '../../src/secrets/write/change'
import { planRotation } from '../../src/secrets/write/rotate'
import {
  done,
  fixture,
  keyOf,
  LAYOUTS,
  loaded,
  OWN,
  PROD,
  SYMFONY,
  secrets,
  VALUES,
  withVault,
} from '../secrets/vaults'
import { paramsProcess } from '../support/command'
import { breakEachOperation, INJECT_FAULT } from '../support/faults'
import { scratch } from '../support/scratch'

const SLOW = 300_000
const FULL_OR_KILLED = ['+:ENOSPC', ':KILL']
const ROTATE = ['generate-keys', '--rotate']
const LOCAL_FILE = '.env.prod.local'
const backupFile = (name) => fixture(`vault-v1/backup/${name}`)
const command = (...args) => ['secrets', ...args, '--env=prod']

/** A file that is not for git has its rule, and its mode, from the moment that it exists. */
function expectGuarded(folder, ...files) {
  for (const file of files.filter(folder.exists)) {
    expect(folder.read('.gitignore')).toContain(`/${file}\n`)
    expect(folder.mode(file)).toBe(0o600)
  }
}

const TWO = { DATABASE_PASSWORD: VALUES.DATABASE_PASSWORD, Mixed_case: VALUES.Mixed_case }
const placeOf = ({ root }) => ({ root, secretsDir: 'config/secrets', environment: 'prod', processEnv: {} })

/** Enough to stop between two of them; each further one would add ten runs. */
async function withTwoSecrets(layout) {
  const folder = withVault(layout)
  fs.rmSync(folder.at(`${PROD}/private-keyring.json`), { force: true })
  for (const name of ['EMPTY', 'NUL']) await changeVault(placeOf(folder), (vault) => planRemoval(vault, name))
  return folder
}

describe.each(LAYOUTS)('rotation in $name', (layout) => {
  test.each(layout === OWN ? [':ENOSPC', ...FULL_OR_KILLED] : [':KILL'])(
    '%s: every secret still opens, and the next run finishes',
    (fault) =>
      breakEachOperation(fault, {
        prepare: () => withTwoSecrets(layout),
        args: command(...ROTATE),
        async verify(folder) {
          expect(loaded(folder)).toEqual(TWO)
          expectGuarded(folder, `${PROD}/private-keyring.json`)
          // In this process, to halve the number of those started.
          await changeVault(placeOf(folder), planRotation)
          expect(loaded(folder, { PARAMS_DECRYPTION_SECRET: keyOf(folder, layout) })).toEqual(TWO)
        },
      }),
    SLOW,
  )

  test('killed again and again, and added to in between, it loses nothing and is reported until done', async () => {
    const folder = withVault(layout)
    const added = {}
    for (const nth of [6, 2, 4, 3]) {
      const env = { FAULT: `${nth}:KILL`, FAULT_ONLY: 'renameSync' }
      expect(
        (await paramsProcess(folder, ['secrets', ...ROTATE, '--env', 'prod'], { nodeOptions: INJECT_FAULT, env }))
          .signal,
      ).toBe('SIGKILL')
      await done(folder, ['set', `AFTER_${nth}`, '-'], 'x')
      added[`AFTER_${nth}`] = 'x'
      expect(loaded(folder)).toEqual({ ...VALUES, ...added })
    }
    expect((await secrets(folder, ['check'])).stderr).toMatch('a rotation was cut short')
    await done(folder, ROTATE)
    await done(folder, ['check'])
    expect(loaded(folder, { PARAMS_DECRYPTION_SECRET: keyOf(folder, layout) })).toEqual({ ...VALUES, ...added })
  })
})

const oneOf =
  (...states) =>
  (folder) =>
    expect(states).toContainEqual(loaded(folder))
const { NUL, ...WITHOUT_NUL } = VALUES
const COMMANDS = [
  {
    name: 'set with new keys',
    faults: [':KILL'],
    prepare: () => scratch({ value: 'a' }),
    args: ['set', 'A', 'value'],
    async verify(folder) {
      oneOf({}, { A: 'a' })(folder)
      expectGuarded(folder, OWN.privateKey)
      await done(folder, ['set', 'A', 'value'])
      expect([loaded(folder), folder.exists(OWN.publicKey)]).toEqual([{ A: 'a' }, true])
    },
  },
  {
    name: 'generate-keys',
    faults: ['+:ENOSPC'],
    prepare: () => scratch(),
    args: ['generate-keys'],
    verify(folder) {
      expectGuarded(folder, OWN.privateKey)
      if (folder.exists(OWN.publicKey)) expect(folder.exists(OWN.privateKey)).toBe(true)
    },
  },
  {
    name: "set in Symfony's layout",
    faults: [':KILL'],
    prepare: () => withVault(SYMFONY, { value: 'a' }),
    args: ['set', 'A', 'value'],
    verify: oneOf(VALUES, { ...VALUES, A: 'a' }),
  },
  { name: 'remove', prepare: () => withVault(SYMFONY), args: ['remove', 'NUL'], verify: oneOf(VALUES, WITHOUT_NUL) },
  {
    name: 'decrypt-to-local',
    prepare: () => withVault(),
    args: ['decrypt-to-local'],
    verify(folder) {
      expect(loaded(folder)).toEqual(VALUES)
      expectGuarded(folder, LOCAL_FILE)
    },
  },
  {
    name: 'set --local',
    faults: [':KILL'],
    prepare: () => withVault(OWN, { [LOCAL_FILE]: 'NUL=mine\n', '.gitignore': LOCAL_FILE, value: 'a' }),
    args: ['set', 'NUL', 'value', '--local'],
    verify(folder) {
      oneOf({ ...VALUES, NUL: 'mine' }, { ...VALUES, NUL: 'a' })(folder)
      if (loaded(folder).NUL === 'a') expect(folder.read('.params/removed.json')).toContain('NUL=mine')
    },
  },
  {
    name: 'encrypt-from-local',
    faults: ['+:ENOSPC'],
    prepare: () => withVault(OWN, { [LOCAL_FILE]: 'NUL=a\n' }),
    args: ['encrypt-from-local'],
    verify: (folder) => oneOf(VALUES, { ...VALUES, NUL: 'a' })(folder.write({ [LOCAL_FILE]: '' })),
  },
  {
    name: 'reseal',
    faults: [':KILL'],
    prepare: () =>
      withVault(OWN, { [`${PROD}/STALE.sealed.json`]: fs.readFileSync(fixture('vault-v1/STALE.sealed.json')) }),
    args: ['reseal'],
    async verify(folder) {
      await done(folder, ['reseal'])
      expect(loaded(folder)).toEqual({ ...VALUES, STALE: 'from an old branch' })
    },
  },
  {
    name: 'import',
    faults: ['+:ENOSPC'],
    prepare: () => withVault(OWN, { [OWN.password]: fs.readFileSync(fixture(`${OWN.sample}/NUL-0.sealed.json`)) }),
    args: ['import', backupFile('prod.json'), backupFile('backup-private-key.json'), '--force'],
    verify: oneOf(VALUES, { ...VALUES, DATABASE_PASSWORD: NUL }),
  },
  {
    name: 'export',
    faults: ['+:ENOSPC'],
    prepare: () => withVault(),
    args: ['export', backupFile('backup-public-key.json'), '--out', 'b.json'],
    verify: (folder) => folder.exists('b.json') && expect(JSON.parse(folder.read('b.json')).box).toBeTruthy(),
  },
  {
    name: 'generate-backup-keys',
    prepare: () => scratch(),
    args: ['generate-backup-keys', '.'],
    verify(folder) {
      expectGuarded(folder, 'backup-private-key.json')
      if (folder.exists('backup-public-key.json')) expect(folder.exists('backup-private-key.json')).toBe(true)
    },
  },
]

describe.each(COMMANDS)('$name', ({ prepare, args, verify, faults = FULL_OR_KILLED }) => {
  test.each(faults)('%s', (fault) => breakEachOperation(fault, { prepare, args: command(...args), verify }), SLOW)
})

describe('eight at once', () => {
  const NAMES = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H']
  const valuesOf = (names) => Object.fromEntries(names.map((name) => [name, name]))
  const set = (folder, name, ...more) => done(folder, ['set', name, '-', ...more], name)

  test('first secrets share one key pair, and local ones one file', async () => {
    const folder = scratch()
    await Promise.all(NAMES.map((name) => set(folder, name)))
    expect(loaded(folder)).toEqual(valuesOf(NAMES))
    await Promise.all(
      NAMES.map((name) => (name < 'G' ? set(folder, name, '--local') : done(folder, ['decrypt-to-local']))),
    )
    fs.rmSync(folder.at(PROD), { recursive: true })
    expect(loaded(folder)).toEqual(valuesOf(NAMES))
  })

  test.each([[['generate-keys']], [['generate-backup-keys', 'keys']]])('one of %j wins', async (args) => {
    const folder = scratch()
    const results = await Promise.all(NAMES.map(() => secrets(folder, args)))
    expect(results.map(({ exitCode }) => exitCode).sort()).toEqual([0, 1, 1, 1, 1, 1, 1, 1])
  })

  test.each(LAYOUTS)('$name: rotations among other changes lose nothing', async (layout) => {
    const folder = withVault(layout, { [LOCAL_FILE]: 'EMPTY=filled\n' })
    const others = [ROTATE, ROTATE, ['remove', 'NUL'], ['encrypt-from-local'], ['reseal']]
    others.push(['export', backupFile('backup-public-key.json'), '--out', 'b.json'])
    await Promise.all([set(folder, 'A'), set(folder, 'B'), ...others.map((args) => done(folder, args))])
    const variables = loaded(folder.write({ [LOCAL_FILE]: '' }), { PARAMS_DECRYPTION_SECRET: keyOf(folder, layout) })
    expect(variables).toEqual({ ...WITHOUT_NUL, EMPTY: 'filled', A: 'A', B: 'B' })
  })
})

describe('members', () => {
  /** A vault with three members and no key file. Each has a home inside the folder, which git would not carry. */
  async function withMembers() {
    const folder = await withTwoSecrets(OWN)
    for (const name of ['ada', 'ben', 'cy']) await secrets(folder, ['join', name], { env: { HOME: folder.at(name) } })
    fs.rmSync(folder.at(OWN.privateKey))
    fs.cpSync(folder.at('ada/.config'), folder.at('.config'), { recursive: true })
    return folder
  }

  /** As a member sees it who pulls whatever the run has left. */
  function pulledBy(name, folder) {
    const clone = scratch()
    fs.cpSync(folder.at('config'), clone.at('config'), {
      recursive: true,
      filter: (file) => !file.includes('private-key'),
    })
    return loaded(clone, { HOME: folder.at(name) })
  }

  test.each(FULL_OR_KILLED)(
    'revoke, %s: every secret opens for those who remain, and the next run locks the leaver out',
    (fault) =>
      breakEachOperation(fault, {
        prepare: withMembers,
        args: command('revoke', 'cy', '--yes'),
        async verify(folder) {
          expect([pulledBy('ben', folder), loaded(folder, { HOME: folder.root })]).toEqual([TWO, TWO])
          await done(folder, ['revoke', 'cy', '--yes'])
          expect([pulledBy('ada', folder), pulledBy('ben', folder)]).toEqual([TWO, TWO])
          expect(() => pulledBy('cy', folder)).toThrow('is missing')
          await done(folder, ['check'])
        },
      }),
    SLOW,
  )

  test.each(FULL_OR_KILLED)(
    'join and its grant, %s: the personal key is owner-only, and the next run finishes',
    (fault) =>
      breakEachOperation(fault, {
        prepare: () => withTwoSecrets(OWN),
        args: command('join', 'ada'),
        async verify(folder) {
          const identity = '.config/parameter-handler/identity.json'
          if (folder.exists(identity)) expect(folder.mode(identity)).toBe(0o600)
          await done(folder, ['join', 'ada'])
          expect(pulledBy('.', folder)).toEqual(TWO)
        },
      }),
    SLOW,
  )

  test.each(FULL_OR_KILLED)(
    'grant, %s: the others keep their access, and the next run finishes',
    (fault) =>
      breakEachOperation(fault, {
        async prepare() {
          const folder = await withMembers()
          await secrets(folder, ['join', 'di'], { env: { HOME: folder.at('di') } })
          return folder
        },
        args: command('grant', 'di'),
        async verify(folder) {
          await done(folder, ['grant', 'di'])
          expect([pulledBy('ben', folder), pulledBy('di', folder)]).toEqual([TWO, TWO])
        },
      }),
    SLOW,
  )
})
