import fc from 'fast-check'
import { expect, test } from 'vitest'
import { quoteDotenv } from '../../src/formats/dotenv/quote'
import { parseDocument } from '../../src/formats/registry'
import { MASK, masked } from '../../src/guesses/secrecy/mask'
import { isSecretName } from '../../src/guesses/secrecy/names'
import { distFromLocal } from '../../src/init/starter/from-local'
import { seeded } from '../support/generators'

test.each([
  'database_password',
  'PASSWD',
  'clientSecret',
  'api-key',
  'apiKey',
  'AWS_ACCESS_KEY_ID',
  'db.pass',
  'authToken',
  'DBPASS',
])('%s is a secret name', (name) => expect(isSecretName(name)).toBe(true))

test.each(['host', 'keyboard', 'author', 'passenger_count', 'parameters'])('%s is not', (name) =>
  expect(isSecretName(name)).toBe(false),
)

test.each([
  ['pg://u:p@ss/w@h/db', 'pg://u:******@h/db'],
  ['redis://:pw@h', 'redis://:******@h'],
  ['https://h/?a=1&api_key=k', 'https://h/?a=1&api_key=******'],
  ['Server=h;Password=pw;', 'Server=h;Password=******;'],
  ['https://0123456789abcdef0123456789@h/1', 'https://******@h/1'],
  ['{user: u, password: [a, b]}', '{user: u, password: ******'],
  ['{"token": "a\\"b", "n": 1}', '{"token": "******", "n": 1}'],
  ['ssh://git@h/x', 'ssh://git@h/x'],
  ['pg://u:12 fig @tree@h/db', 'pg://u:******@h/db'],
  ['run --db pg://u:fig tree@h --fast', 'run --db pg://u:******@h --fast'],
  ['try pg://a:fig@h or pg://b:plum tree@i', 'try pg://a:******@h or pg://b:******@i'],
  ['see http://h:80/ or ask a@b.test', 'see http://h:80/ or ask a@b.test'],
])('%s is shown as %s', (text, shown) => expect(masked(text)).toBe(shown))

// Model-labelled, and made up. In a secret, the part between « and » is what must not be shown.
const rowsOf = (table) =>
  table
    .trim()
    .split('\n')
    .map((line) =>
      /^(\S+) (.*)/
        .exec(line.trim())
        .slice(1)
        .map((text) => text.replaceAll('\\n', '\n')),
    )
const SECRETS = rowsOf(String.raw`
  DB_PASSWORD «sunshine»
  DB_PASSWORD «1234»
  DB_PASSWORD «30d»
  PIN_PASSWORD «48151623»
  ADMIN_PIN «4815»
  SMTP_PASS «correct horse»
  JWT_SECRET «shh»
  SECRET_KEY_BASE «abcdef»
  ACCESS_TOKEN «123456»
  TOKEN_TTL «quince-orchard»
  AUTH_URL https://id.test/?code=«a8F3kQ9zLm2Xw7Rt5Yb1»
  SECRET_PATH «quince»
  PRIVATE_KEY_FILE «MIIEvQIBADANBg»
  HASH_SALT «pepper-and-salt»
  clientSecret «quince»
  WALLET_MNEMONIC «apple river stone lamp»
  BASIC_AUTH «admin:quince»
  SIGNER -----BEGIN RSA PRIVATE KEY-----\n«Quince»\n-----END RSA PRIVATE KEY-----
  SIGNER -----BEGIN PGP PRIVATE KEY BLOCK-----\n«Quince»
  ACCOUNT {"type":"service_account","private_key":"«quince»"}
  ACCOUNT {"a": {"password": «4815»}}
  DATABASE_URL postgres://app:«quince»@db/app
  DATABASE_URL postgres://app:«qu@in/ce#1»@db/app
  REDIS_URL rediss://:«quince»@cache:6380
  MONGO mongodb+srv://app:«quince»@c.test/app?authSource=admin
  BROKERS amqp://a:«quince»@one amqp://b:plum@two
  DSN root:«quince»@tcp(db:3306)/app
  DSN root:«quince»@/app
  DSN app:«quince»@db.test:5432
  DSN scott/«quince»@//db:1521/orcl
  DSN jdbc:oracle:thin:scott/«quince»@db:1521:orcl
  DSN jdbc:postgresql://db/app?user=app&password=«quince»
  DSN jdbc:sqlserver://db;user=app;password={«qu;in=ce»};
  DSN Server=db;Password=green «quince»;Timeout=3
  DSN Server=db; Pwd = «quince»
  DSN host=db password='green x=«quince»' sslmode=require
  DSN mysql:host=db;password=«quince»
  DSN cache:6379,password=«quince»,ssl=true
  STORAGE DefaultEndpointsProtocol=https;AccountName=a;AccountKey=«quince»==;EndpointSuffix=b
  BUS Endpoint=sb://a.test/;SharedAccessKeyName=b;SharedAccessKey=«quince»
  BLOB https://a.test/b?sv=2024&sig=«quince»
  SENTRY https://«0a1b2c3d4e5f60718293a4b5c6d7e8f9»@o1.ingest.test/2
  MAILER sendgrid://SG.«quinceaaaaaaaaaaaaaaaa».bbbbbbbb@default
  REPOSITORY https://«a8F3kQ9zLm2Xw7Rt5Yb1Cd4E»:x-oauth-basic@git.test/a
  HEADER Authorization: Bearer «quince»
  HEADER Bearer «quince.1»
  HEADER Basic «YWRtaW46cXVpbmNl»
  HEADER X-Api-Key: «quince»
  HEADER Accept: text/html, X-Auth-Token: «quince»
  HEADER Cookie: sid=«quince»
  OTEL_HEADERS api-key=«quince»,team=a
  OTEL_HEADERS x-team=«9f8e7d6c5b4a39281706f5e4d3c2b1a0»
  COMMAND mysqldump --password=«quince» app
  COMMAND tool --api-token «quince»
  JAVA_OPTS -Xmx1g -Ddb.password=«quince»
  CHAT https://hooks.chat.test/services/T0AB/B0CD/«kqZpWmXv»
  CHAT https://chat.test/api/webhooks/1234/«aB3-dE5»
  BOT https://api.chat.test/bot1234:«AAHdqTcvCH1vGWJxfSeofSAs0K5PALDsaw»/send
  RPC https://node.test/v3/«9f8e7d6c5b4a39281706f5e4d3c2b1a0»
  PAYMENTS sk_live_«quinceorchardplum»
  FORGE ghp_«quinceorchardplum»
  SESSION eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.«quince»
  SIGNING «wJalrXUtnFEMI/K7MDENG/bPxRfiCYzq8Rk2Lm4T»
  SIGNING base64:«q1w2E3r4T5y6u7I8o9p0AsDfGhJkLzXc»=
  LICENCE «3f2b8c1e-9d4a-4b7e-a1c5-6e8f0d2b4a79»
  OTP «JBSWY3DPEHPK3PXP4Z7Q2K6M»
  OTHER «kqZpWmXvRtYbNcLdHsJgFeAu»
  OTHER «x7k2m9q4w8z1v5n3b6c0»`)
const HARMLESS = rowsOf(`
  TOKEN_EXPIRES_IN 45d
  JWT_ACCESS_TOKEN_LIFETIME 15 minutes
  REFRESH_TOKEN_TTL 1h30m
  TOKEN_TTL 3600
  PASSWORD_MIN_LENGTH 12
  SALT_ROUNDS 10
  MAX_TOKENS 4096
  KEY_SIZE 2048
  AUTH_PORT 9099
  passwordResetExpiryMinutes 30
  AUTH_ENABLED true
  USE_AUTH 1
  REQUIRE_PASSWORD false
  AUTH_TRUST_HOST yes
  AUTH_PROVIDER github
  TOKEN_TYPE Bearer
  SECRET_ALGORITHM HS256
  API_KEY_HEADER X-Api-Key
  AUTH_URL http://localhost:3000/api/auth
  TOKEN_ENDPOINT https://id.test/oauth2/token
  PASSWORD_RESET_URL https://app.test/reset-password
  PRIVATE_KEY_PATH ./keys/private.pem
  PASSWORD_FILE /run/secrets/db_password
  KEYBOARD_LAYOUT dvorak
  AUTHOR Ada Lovelace
  PORT 3000
  HOST db.internal.example.test
  HOST ec2-3-15-20-1.eu-west-1.compute.example.test
  DATABASE_URL postgres://app@localhost:5432/app_development?sslmode=require
  DATABASE_URL mongodb://db/app?authSource=admin&retryWrites=true
  DATABASE_URL file:./data/app.sqlite?connection_limit=1
  REPOSITORY git@git.test:team/app.git
  MAIL_FROM Help Desk <help@example.test>
  CONTACT mailto:help@example.test
  WEBHOOK_URL https://app.test/api/webhooks/payments
  ORIGINS https://a.test,https://b.test
  IMAGE registry.test/team/app:1.22.3-alpine
  PACKAGE npm:left-pad@1.3.0
  MODEL text-embedding-3-small
  MODEL large-language-model-3-5-20241022
  HANDLER App.Http.Controllers.SessionController
  HANDLER createTemporaryUploadDirectoryIfMissing
  UPLOADS /var/lib/app/uploads/2024/originals
  UPLOADS C:\\Users\\ada\\AppData\\Local\\Temp
  START 2026-01-15T10:00:00Z
  CRON */5 0-6 * * 1-5
  FLAGS new_checkout_flow,dark_mode_v2
  MESSAGE Forgot your password? Ask the basic support team.
  HEADER Content-Type: application/json
  OPTIONS --max-old-space-size=4096 --enable-source-maps`)

test.each(SECRETS)('%s=%s is masked', (name, labelled) => {
  const [, secret] = /«(.*)»/.exec(labelled)
  const shown = masked(labelled.replace(/[«»]/g, ''), [name])
  expect(shown).toContain(MASK)
  for (const piece of [secret.slice(0, 4), secret.slice(-4)]) expect(shown).not.toContain(piece)
})

test.each(HARMLESS)('%s=%s is shown', (name, value) => expect(masked(value, [name])).toBe(value))

test("a URL's password is masked whatever characters it holds, even under @public", () => {
  const pieces = fc.array(
    fc.oneof(fc.constantFrom(' ', '\n', '\t', '@', ':', '/', '#', '?', '://', '"', '=', '8'), fc.constant('fig')),
  )
  const property = fc.property(pieces, fc.constantFrom(undefined, 'public'), (parts, mark) => {
    expect(masked(`pg://app:${parts.join('')}@db/shop`, ['url'], () => mark)).not.toContain('fig')
  })
  fc.assert(property, seeded(3000))
})

test('a mark comes before the name and the shape, but a password in a URL is never public', () => {
  const shown = (value, name, mark) => masked(value, [name], () => mark)
  expect([
    shown(true, 'debug', 'secret'),
    shown('a8F3kQ9zLm2Xw7Rt5Yb1', 'map_key', 'public'),
    shown('pg://u:pw@h', 'url', 'public'),
  ]).toEqual([MASK, 'a8F3kQ9zLm2Xw7Rt5Yb1', 'pg://u:******@h'])
})

test.each(SECRETS)('init does not copy %s=%s, as a value or in a comment', (name, labelled) => {
  const line = `${name}=${quoteDotenv(labelled.replace(/[«»]/g, ''))}\n`
  for (const text of [line, line.replace(/^(?=.)/gm, '# ')]) {
    const starter = distFromLocal(parseDocument('dotenv', text, '.env'), { base: [], asksForBlanks: true }).text
    expect(starter).not.toContain(/«(.*)»/.exec(labelled)[1])
  }
})
