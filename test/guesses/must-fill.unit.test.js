// Which keys of an example must be filled in. The labels are model-labelled.
import { expect, test } from 'vitest'
import { parseDocument } from '../../src/formats/registry'
import { blanksOf } from '../../src/guesses/blanks'
import { randomSecret, secretForm } from '../../src/guesses/self-made-secrets'
import { readBlock } from '../../src/project/file-settings'
import { Schema } from '../../src/schema/schema'
import { randomHex } from '../../src/system/node'

/** A `|` in the example stands for a line break. */
function blanksIn(example, { readme = '', file = '.env', isLaravel = false } = {}) {
  const [settings] = readBlock({ file, example: 'example' }, '.', 'package.json').files
  const document = parseDocument(settings.format, `${example.replaceAll('|', '\n')}\n`, 'example')
  const sources = { settings, dist: document.root, schema: new Schema([document]), isLive: false }
  return blanksOf(sources, () => ({ instructions: [readme], isLaravel })).entries()
}
const mustFill = (...args) =>
  blanksIn(...args)
    .filter(([, { mustBeFilled }]) => mustBeFilled)
    .map(([path]) => path.join('.'))
    .join(' ')

/** With these, a file has too many empty credentials for their number to tell anything. */
const CROWD = 'ALDER_TOKEN=|BIRCH_TOKEN=|CEDAR_TOKEN=|DAMSON_TOKEN=||'

test.each([
  ['the one empty token', 'CHAT_TOKEN=|LOG_LEVEL=|PREFIX=!', 'CHAT_TOKEN'],
  ['the id beside it', 'CHAT_TOKEN=|CHAT_GUILD_ID=|OWNER=', 'CHAT_TOKEN CHAT_GUILD_ID'],
  ['of many credentials, the first service', `${CROWD}ELDER_TOKEN=`, 'ALDER_TOKEN'],
  ['the database', `${CROWD}DATABASE_URL=`, 'ALDER_TOKEN DATABASE_URL'],
  ['services that an app starts without', 'SENTRY_AUTH_TOKEN=|SMTP_PASSWORD=|AWS_SECRET_ACCESS_KEY=|DB_PASSWORD=', ''],
  ['placeholders', 'A=<name>|B=pg://u:[PASSWORD]@db|C=MOCK_TOKEN|D=${A}|E=[INFO]', 'A B'],
  [
    'stand-ins that no service hands out',
    'BOT_TOKEN=foobar|MAPS_API_KEY=my-api-key|DB_PASSWORD=password',
    'BOT_TOKEN MAPS_API_KEY',
  ],
  [
    'a secret that the app makes up',
    'SESSION_SECRET=|JWT_SECRET=works-in-dev|STATE= # openssl rand -hex 8',
    'SESSION_SECRET STATE',
  ],
  ['switches', 'USE_USER_TOKEN=|# When true, a login is required|LOGIN=', ''],
  ['required for local development', '# Orders (required for local development)|ORDERS=', 'ORDERS'],
  ['required for a feature', '# Required for uploads|UPLOAD_TOKEN=<token>', ''],
  ['the first plain word decides', '# Required. An optional port may follow.|HOST=', 'HOST'],
  ['a title speaks for its paragraph', '# Slack (optional)|SLACK_ID=|HOOKS_TOKEN=xxxx||CHAT_TOKEN=', 'CHAT_TOKEN'],
  ['so does one that says required', '# Required|SITE=|REGION=||LOCALE=', 'SITE REGION'],
  ["a neighbour's sentence does not", '# Optional list of who may join|GUESTS=|CHAT_TOKEN=', 'CHAT_TOKEN'],
  ["nor a neighbour's own title", '# Log level (optional)|LOG_LEVEL=|CHAT_TOKEN=', 'CHAT_TOKEN'],
  ['nor the remark beside it', 'GUESTS= # optional|CHAT_TOKEN=', 'CHAT_TOKEN'],
  ['nor a commented-out neighbour', '# An optional list|# GUESTS=a,b|CHAT_TOKEN=', 'CHAT_TOKEN'],
  ['nor its remark', 'A=1||# GUESTS=a,b # Optional list|COOKIE_SECRET=', 'COOKIE_SECRET'],
  [
    'a heading holds over those within it',
    '# ====|# Extras, all optional|# ====||# ----|# Maps|# ----|MAPS_KEY=<key>',
    '',
  ],
  ['and ends at the next of its kind', '### Optional ###||A_KEY=<key>||### Chat ###||CHAT_TOKEN=', 'CHAT_TOKEN'],
  ['a service that is switched off', 'PAY_ENABLED=false|PAY_SECRET_KEY=<key>', ''],
  ['marks', `${CROWD}# @secret|PIN=|# Optional @required|SHOP=`, 'ALDER_TOKEN PIN SHOP'],
])('%s', (_, example, names) => expect(mustFill(example)).toBe(names))

test.each([
  ['Then set `ELDER_TOKEN`.', 'ELDER_TOKEN'],
  ['`REGION` is the region.', ''],
  ['You must set `REGION`.', 'REGION'],
  ['- `ELDER_TOKEN` (optional) turns on search', ''],
  ['## Optional extras\n\nSet `ELDER_TOKEN`.', ''],
  ['Set `ELDER_TOKEN`.\n\n## Search\n\nOptionally, `ELDER_TOKEN` also serves search.', 'ELDER_TOKEN'],
  ['| Name | Required |\n|--|--|\n| `REGION` | Yes |\n| `ELDER_TOKEN` | For search |', 'REGION'],
])('the README says %j', (readme, names) =>
  expect(mustFill(`${CROWD}ELDER_TOKEN=|REGION=`, { readme })).toBe(`ALDER_TOKEN ${names}`.trim()),
)

test('in YAML, the comment on a map and its switch speak for the keys inside', () => {
  const example = 'bot:|  token: ""|# Optional|maps:|  key: YOUR_KEY|proxy:|  use: false|  user: your_user|list: [<a>]'
  expect(mustFill(example, { file: 'config.yml' })).toBe('bot.token')
})

test('of many, ten must be filled in, and the rest are still blanks', () => {
  const blanks = blanksIn(
    `${Array.from({ length: 30 }, (_, index) => `KEY_${index}=<x${index}>`).join('|')}|# Required|LAST=<it>`,
  )
  const wanted = blanks.filter(([, { mustBeFilled }]) => mustBeFilled).map(([[name]]) => name)
  expect([blanks.length, wanted.length, wanted.at(-1)]).toEqual([31, 10, 'LAST'])
})

test.each([
  ['', '', /^[\da-f]{64}$/],
  ['', 'Use openssl rand -base64 32', /^[\w+/]{43}=$/],
  ['', 'openssl rand -hex 16', /^[\da-f]{32}$/],
  ['', `node -p "crypto.randomBytes(24).toString('base64')"`, /^[\w+/]{32}$/],
  ['', 'openssl rand -base64 40 | head -c 32', /^[\da-f]{32}$/],
  ['', '32 bytes, in base64', /^[\w+/]{43}=$/],
  ['', 'A 128-bit key', /^[\da-f]{32}$/],
  ['<KEY_MUST_BE_32_LONG>', '', /^[\da-f]{32}$/],
  ['', 'Exactly 32 characters', /^[\da-f]{32}$/],
  ['', 'At least 32 characters', /^[\da-f]{64}$/],
  ['toBeModified1,toBeModified2', '', /^([\da-f]{64}),(?!\1)[\da-f]{64}$/],
])('the placeholder %j with the help %j gives a random value like %s', (placeholder, help, form) =>
  expect(randomSecret(secretForm(placeholder, help), randomHex)).toMatch(form),
)

test.each([
  ['APP_KEY=', { isLaravel: true }, /^base64:[\w+/]{43}=$/],
  ['APP_KEY=', {}, /^[\da-f]{64}$/],
  ['AUTH_SECRET=', { readme: 'Make `AUTH_SECRET` with `openssl rand -base64 33`.' }, /^[\w+/]{44}$/],
])('%s in a project with %j gets its form from there', (example, project, form) =>
  expect(randomSecret(blanksIn(example, project)[0][1].form, randomHex)).toMatch(form),
)
