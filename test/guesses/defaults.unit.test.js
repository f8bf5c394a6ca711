// The labels are model-labelled.
import { expect, test } from 'vitest'
import { nodeOf } from '../../src/formats/tree'
import { isPlaceholder } from '../../src/guesses/placeholders'
import { isSampleSecret } from '../../src/guesses/samples'
import { isSelfMade } from '../../src/guesses/self-made-secrets'

const rows = (text) => text.trim().split(/\s*\n\s*|\s+\|\s+/)
const isSample = (line, annotations = {}) => {
  const [, name, value] = /^(.*?)=(.*)$/.exec(line)
  return isSampleSecret([name], nodeOf(value), annotations)
}

test.each(
  rows(`changeme | CHANGE_ME | ThisIsNotSecretChangeIt | replace-with-a-key | tobemodified | TODO | <TOKEN> | <your key here>
  pg://<user>:<password>@db | [your-shop].example.test | your-password | YOUR_API_KEY | yourSecret | your api key
  https://your-domain.test | sk-xxxx | xxx | sk_test_*** | whsec_... | token-goes-here`),
)('%s is a blank', (text) => expect(isPlaceholder(text)).toBe(true))

test.each(
  rows(`localhost | MOCK_CLIENT_ID | super-secret | postgres | support@yourapp.test | Welcome to your app | Loading... | */5 * * * *
  Desk <desk@example.test> | <b>Hello</b> | exchange-items | (?<name>a) | {{name}} | anywhere | pk_test | 3000`),
)('%s is no blank', (text) => expect(isPlaceholder(text)).toBe(false))

test.each(
  rows(`JWT_SECRET=tobemodified | DB_PASSWORD=123456 | SMTP_PASS=mail | apiKey=abc | SECRET_KEY_BASE=abc | AWS_SECRET_ACCESS_KEY=mock
  BOT_TOKEN=<TOKEN> | STRIPE_KEY=sk_test_*** | MAPS_KEY=a1b2c3d4e5f6a7b8c9 | APP_KEYS=a,b | TOKEN_SALT=salt | ADMIN_PASSWORD2=x
  ENCRYPTION_SECONDARY_KEY=DEADBEEF | STRIPE_SKEY=sk_test_abc | NEWS_KEY=api-key | SECRET_COOKIE=changeme
  DATABASE_URL=postgres://u:pw@db/app | URL=pg://u:pw@\${HOST}/app | AUTH_SECRET=/aGVsbG8gd29ybGQgaGVsbG8gd29ybGQgaGVsbG8=`),
)('%s is a sample secret', (line) => expect([isSample(line), isSample(line, { public: true })]).toEqual([true, false]))

test.each(
  rows(`JWT_SECRET= | TOKEN_EXPIRES_IN=45d | RESET_PASSWORD_EXPIRATION_MINUTES=10 | PASSWORD_MIN_LENGTH=8 | SALT_ROUNDS=10
  MAX_TOKEN=4096 | FEATURE_API_KEY=true | NEXTAUTH_URL=http://localhost | AUTH_PROVIDERS=github | CACHE_KEY=app | key=home
  NEXT_PUBLIC_API_KEY=pk_test | VITE_TOKEN=abc | PRIVATE_KEY=./keys/a.pem | GOOGLE_CREDENTIALS=service.json | SECRET_NAME=app
  PASSWORD_HASHER=argon2 | CORS_CREDENTIALS=include | SECRETS_BACKEND=vault | PASSWORD_RESET_SENDER=a@example.test
  DB_PASSWORD_ENCRYPTION=scram-sha-256 | JWT_SECRET_ISSUER=app | STORAGE_KEY=app-state-v2 | API_KEY_HEADER=x-api-key
  TOKEN_TYPE=Bearer | DB_PASSWORD=\${PW} | URL=pg://u:\${PW}@db | secret=%env(SECRET)% | KEY_SECRET=%generate(secret)%`),
)('%s is none', (line) => expect(isSample(line)).toBe(false))

test('a mark makes any name one', () => expect(isSample('PIN=4711', { secret: true })).toBe(true))

test.each([
  ...rows(
    'JWT_SECRET | SESSION_SECRET | NEXTAUTH_SECRET | APP_KEYS | SECRET_KEY | API_TOKEN_SALT | ENCRYPTION_KEY',
  ).map((name) => [name, true]),
  ...rows(
    'GITHUB_APP_SECRET | CLIENT_SECRET | STRIPE_SECRET_KEY | SECRET_ACCESS_KEY | API_KEY | ACCESS_TOKEN | DB_PASSWORD',
  ).map((name) => [name, false]),
])('%s is made up by the app: %s', (name, is) => expect(isSelfMade(name, '')).toBe(is))
