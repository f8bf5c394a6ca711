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
