import { expect, test } from 'vitest'
import { isSecretName, maskCredentials } from '../../src/schema/secrecy'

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
])('%s is shown as %s', (text, shown) => expect(maskCredentials(text)).toBe(shown))
