// Model-labelled: changes of an example, and the pairs in each that are renames.
import { expect, test } from 'vitest'
import { parseDocument } from '../../src/formats/registry'
import { guessRenames } from '../../src/guesses/renames'
import { listKeys } from '../../src/guesses/renames/listed'

function guessed(format, ...texts) {
  const [before, after] = texts.map((text) =>
    listKeys(parseDocument(format, text.replaceAll('|', '\n'), 'example'), { base: [] }),
  )
  return guessRenames(before, after)
    .map(({ from, to }) => `${from.name}>${to.name}`)
    .sort()
    .join(' ')
}

test.each([
  [
    'the same place and default',
    'A=1|RELAY_HOST=localhost|Z=1',
    'A=1|OUTBOX_SERVER=localhost|Z=1',
    'RELAY_HOST>OUTBOX_SERVER',
  ],
  [
    'the same comment and place',
    'A=1|# Who gets the alerts|OWNER=',
    'A=1|# Who gets the alerts|ON_CALL=',
    'OWNER>ON_CALL',
  ],
  [
    'a longer word, elsewhere in the file',
    'DB_PASS=|A=1|Z=1',
    'A=1|Z=1|DATABASE_PASSWORD=',
    'DB_PASS>DATABASE_PASSWORD',
  ],
  ['a prefix for the browser', 'MAP_STYLE=|A=1|Z=1', 'A=1|VITE_MAP_STYLE=|Z=1', 'MAP_STYLE>VITE_MAP_STYLE'],
  ['a slip that is mended', 'A=1|CALENDER_FEED=', 'A=1|CALENDAR_FEED=', 'CALENDER_FEED>CALENDAR_FEED'],
  ['an option', 'A=1|# PHOTO_BUCKET=', 'A=1|# PHOTO_BUCKET_NAME=', 'PHOTO_BUCKET>PHOTO_BUCKET_NAME'],
  [
    'a family that changes its prefix',
    'CACHE_HOST=localhost|CACHE_PORT=6379|CACHE_PASSWORD=',
    'VALKEY_HOST=localhost|VALKEY_PORT=6379|VALKEY_PASSWORD=',
    'CACHE_HOST>VALKEY_HOST CACHE_PASSWORD>VALKEY_PASSWORD CACHE_PORT>VALKEY_PORT',
  ],
  ['another service in the same place', 'A=1|MAILGUN_API_KEY=|Z=1', 'A=1|RESEND_API_KEY=|Z=1', ''],
  ['another provider of a family', 'GITHUB_ID=|GITHUB_SECRET=', 'GOOGLE_ID=|GOOGLE_SECRET=', ''],
  ['another kind of value', 'A=1|QUEUE_HOST=localhost', 'A=1|QUEUE_URL=amqp://localhost', ''],
  ['a switch that is turned round', 'A=1|ENABLE_SIGNUP=true', 'A=1|DISABLE_SIGNUP=true', ''],
  ['another unit', 'A=1|JOB_TIMEOUT=30', 'A=1|JOB_TIMEOUT_MS=30000', ''],
  ['unrelated switches', 'A=1|SHOW_BANNER=false', 'A=1|TRACE_QUERIES=false', ''],
  ['a key that becomes an option', 'A=1|POOL=2', 'A=1|# POOL=2|POOL_SIZE=2', ''],
])('in a .env file: %s', (_, before, after, pairs) => {
  expect(guessed('dotenv', before, after)).toBe(pairs)
})

test.each([
  [
    'a key that moves to another map',
    'a: 1|web:|  max_upload: 5',
    'a: 1|limits:|  max_upload: 9',
    'web.max_upload>limits.max_upload',
  ],
  ['another spelling', 'page-size: 1|z: 1', 'z: 1|pageSize: 2', 'page-size>pageSize'],
  ['a value that moves into a map', 'store: file:shop.db', 'store:|  url: file:shop.db|  pool: 2', 'store>store.url'],
  ['the password of another service', 'git:|  password: ""', 'redis:|  password: ""', ''],
])('in a YAML file: %s', (_, before, after, pairs) => {
  expect(guessed('yaml', before, after)).toBe(pairs)
})
