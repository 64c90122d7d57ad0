/** `12,5 mm`, whose unit only the second half would get, and `1,000`, as no item is written `000`. */
const ALWAYS_IN_DOUBT =
  /(?<![\p{L}\d^])\d+,\d[\d.]*\s?(?![eE][-+]?\d)[\p{L}°%]+|(?<![\p{L}\d.])(?:0|[1-9]\d*),0\d+/u
const ONE_NUMBER = /^[-+]?(?:\d+,\d+|\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?)$/

/**
 * The first place in a list's unquoted items where a comma may be within a number. `1,5` alone is JSON, and has
 * one meaning.
 * @example findSplitNumber('1,5, 2,5') // '1,5'
 */
export function findSplitNumber(items: string): string | undefined {
  const spaced = items.trim().split(/,\s+/)
  const spacesPartThem = spaced.length > 1 && spaced.every((item) => ONE_NUMBER.test(item))
  return spacesPartThem ? spaced.find((item) => item.includes(',')) : ALWAYS_IN_DOUBT.exec(items)?.[0]
}
