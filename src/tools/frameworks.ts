import type { JsonObject } from '../formats/json/data'
import { dependsOn } from '../project/manifest'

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

/** Next and Expo rank .env.local above .env.production. Vite, Symfony and our loader rank it below. */
export function frameworkThatRanksLocalFirst(manifest: JsonObject): string | undefined {
  return Object.entries({ next: 'Next', expo: 'Expo' }).find(([name]) => dependsOn(manifest, name))?.[1]
}
