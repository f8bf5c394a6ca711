// Names of values that are meant for the browser, and so are no secret.

import { wordsIn } from './secret-names'

/** Frameworks put the variables with these prefixes into the page. */
export const BROWSER_PREFIXES = [
  'NEXT_PUBLIC_',
  'NUXT_PUBLIC_',
  'EXPO_PUBLIC_',
  'PUBLIC_',
  'VITE_',
  'REACT_APP_',
  'VUE_APP_',
  'GATSBY_',
]

export function hasBrowserPrefix(variable: string): boolean {
  return BROWSER_PREFIXES.some((prefix) => variable.startsWith(prefix))
}

export function withoutBrowserPrefix(variable: string): string {
  return variable.slice(BROWSER_PREFIXES.find((prefix) => variable.startsWith(prefix))?.length)
}

/** By its prefix, or by a word such as those of STRIPE_PUBLISHABLE_KEY and captchaSiteKey. */
export function isForBrowsers(name: string): boolean {
  const asVariable = wordsIn(name).join('_').toUpperCase()
  return hasBrowserPrefix(asVariable) || /(?:^|_)(?:PUBLIC|PUBLISHABLE|ANON|SITE_KEY)(?:_|$)/.test(asVariable)
}
