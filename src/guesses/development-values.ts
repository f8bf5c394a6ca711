import { wordsIn } from './secrecy/names'

const THIS_MACHINE = /(?<![\w.-])(?:(?:[\w-]+\.)*localhost|127\.0\.0\.1|\[::1\]|host\.docker\.internal)(?![\w.-])/
const SWITCHES = ['debug', 'dev', 'mock', 'mocks', 'fake', 'skip', 'bypass', 'insecure', 'unsafe']

/** Whether a default is plainly meant for a developer's machine. */
export function isDevelopmentValue(name: string, text: string): boolean {
  if (THIS_MACHINE.test(text) || /^(?:dev|development|debug)$/i.test(text)) return true
  const words = wordsIn(name)
  if (text === 'local') return words.includes('env')
  return /^(?:true|1|yes|on|\*)$/i.test(text) && words.some((word) => SWITCHES.includes(word))
}
