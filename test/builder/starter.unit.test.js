import { expect, test } from 'vitest'
import { formatOfName, parseDocument } from '../../src/formats/registry'
import { distFromLocal } from '../../src/init/starter/from-local'
import { params } from '../support/in-process'
import { scratch } from '../support/scratch'

const starterOf = (file, text) =>
  distFromLocal(parseDocument(formatOfName(file), text, file), { base: [], asksForBlanks: false }).text

test('an ordinary file stays useful', () => {
  const text = `# Server settings, see https://docs.example.test/guide/config
PORT=3000
HOST=localhost # or 0.0.0.0 in Docker
APP_NAME="My Shop"
LOG_LEVEL=debug
# ---- Database ----
DB_USER=postgres
DATABASE_URL=postgres://app:\${PW}@db:5432/app?schema=public
REDIS_URL=\${REDIS_HOST:-redis://localhost:6379}
# Note: tokens expire after this time.
TOKEN_EXPIRES_IN=45d
# SMTP_HOST=mail.example.test
ORIGINS=https://a.test,https://b.test
# @public
MAP_KEY=a8F3kQ9zLm2Xw7Rt5Yb1
`
  expect(starterOf('.env', text)).toBe(text)
})

test.each([
  ['.env', 'INNOCENT=quince\n'],
  ['.env', 'ACCOUNT=48151623 # quince-7\n'],
  ['.env', 'DB_PASSWORD=now # quince\n'],
  ['.env', 'DB_PASSWORD=#quince\n'],
  ['.env', '# quince\nDB_PASSWORD=now\n'],
  ['.env', '# The password is quince\nA=1\n'],
  ['.env', '# Before May it was quince\nA=1\n'],
  ['.env', '# (prod) DB_PASSWORD=quince\n'],
  ['.env', '# A=1 # quince-7\n'],
  ['.env', '#OLD="-----BEGIN PRIVATE KEY-----\n#Quince\n#-----END PRIVATE KEY-----"\n'],
  ['.env', 'DB_NAME=quince\nDB_PASSWORD=quince\n# Ask for the quince account\n'],
  ['.env', 'DB_NAME=quince\nAPI_SECRET=${DB_NAME}\n'],
  ['.env', 'API_SECRET=${OTHER:-quince}\nB=${OTHER:-quince}\n'],
  ['.env', 'URL=https://a.test/?code=quince\nPING=https://ping.test/quince\n'],
  ['a.yml', '# @sensitive\nname: quince\n'],
  ['a.yml', 'a: 1\n# passwords:\n#   ada: quince\n#   - quince\n'],
  ['a.yml', 'db: { host: a.test, # quince-7\n  notes: [quince] }\n'],
  ['a.yml', 'note: | # quince-7\n  # quince\n'],
  ['a.yml', 'roles:\n  a8F3kQ9zLm2quince7Rt5Yb1: admin\n'],
  ['a.yml', 'db:\n  <<: { password: quince }\n  password: now\n'],
  ['a.json', '{\n  /* "password": "quince" */\n  "a": 1, // quince-7\n  // "token": "quince",\n  "b": "quince"\n}\n'],
])('from %s, %j is not copied', (file, text) => {
  const starter = starterOf(file, text)
  expect(starter).not.toMatch(/quince|4815/i)
  expect([...parseDocument(formatOfName(file), starter, file).root.entries.keys()]).toEqual([
    ...parseDocument(formatOfName(file), text, file).root.entries.keys(),
  ])
})

test('it names what it left out, and marks only the secrets', async () => {
  const folder = scratch({ 'package.json': {}, '.env': 'PORT=1\nTEAM=quince\nTOKEN=quince # was plum\n' })
  expect((await params(folder, ['init'])).stdout).toContain(
    'without the values of TEAM, TOKEN, and without 1 of its comments',
  )
  expect(folder.read('.env.example')).toBe('PORT=1\nTEAM=\n# @secret\nTOKEN=\n')
})

test('settings about a token stay, and a fresh clone is asked for each password that was taken out', async () => {
  const kept =
    'APP_NAME=shop\nTOKEN_ISSUER=shopfront\nS3_KEY_PREFIX=uploads/\nTOKEN_HEADER=Authorization\nJWT_ALG=HS256\n'
  const rest = 'PARTITION_KEY=tenantId\nURL=pg://shop:quince@localhost/shopfront\nDSN="shop:quince@tcp(db)/shop"\n'
  const folder = scratch({ 'package.json': {}, '.env': kept + rest })
  expect((await params(folder, ['init'])).stdout).toMatch(/asked for PARTITION_KEY, URL, DSN\b/)
  expect(folder.read('.env.example')).toBe(
    `${kept}PARTITION_KEY=\nURL=pg://shop:changeme@localhost/shopfront\n# @secret\nDSN=""\n`,
  )
})
