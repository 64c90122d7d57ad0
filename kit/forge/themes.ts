import { rule } from './rules'
import { register } from './sheet'

type Tokens = Record<string, string | number>
type KeyOfAny<T> = T extends unknown ? keyof T & string : never

export const themeVariable = (key: string): string => `var(--theme-${key})`

export function themeDeclarations(tokens: Tokens): string[] {
  return Object.entries(tokens).map(([key, value]) => `--theme-${key}: ${value}`)
}

/**
 * Registers variables for each theme, which hold within an element that has `data-theme="<name>"`.
 * @example
 * const theme = createThemes({ light: { ink: '#111' }, dark: { ink: '#eee' } })
 * define('Title', { color: theme('ink') })
 */
export function createThemes<Themes extends Record<string, Tokens>>(
  themes: Themes,
): (key: KeyOfAny<Themes[keyof Themes]>) => string {
  for (const [name, tokens] of Object.entries(themes)) {
    register(rule(`[data-theme=${JSON.stringify(name)}]`, themeDeclarations(tokens)))
  }
  return themeVariable
}

/** Adds variables and themes. A later value for a key beats the earlier one. */
export function extendThemes(themes: Record<string, Tokens>): (key: string) => string {
  return createThemes(themes)
}
