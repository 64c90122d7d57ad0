const MARK = '/* often */'

/**
 * Has each connection parse and plan this statement once. Use it only where there is no scan to choose: a plan that
 * was made for an empty table is kept while the table grows.
 */
export const often = (text: string): string => MARK + text

/** The name to prepare it under, if it is marked. */
export function preparedName(text: string): string | undefined {
  return text.startsWith(MARK) ? `often ${Bun.hash(text)}` : undefined
}
