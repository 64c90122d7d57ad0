/** `12,5 mm`, whose unit only the second half would get, and `1,000`, as no item is written `000`. */
const ALWAYS_IN_DOUBT =
  /(?<![\p{L}\d^])\d+,\d[\d.]*\s?(?![eE][-+]?\d)[\p{L}°%]+|(?<![\p{L}\d.])(?:0|[1-9]\d*),0\d+/u
const NUMBER_WITH_COMMA = /^[-+]?(?:\d+,\d+|\d{1,3}(?:,\d{3})+(?:\.\d+)?)$/

/**
 * The first place in a list's unquoted items where a comma may be within a number. `1,5` and `8,10, 12` are JSON,
 * and are left alone.
 * @example findSplitNumber('1,5, 2,5') // '1,5'
 */
export function findSplitNumber(items: string): string | undefined {
  const spaced = items.trim().split(/,\s+/)
  const spacesPartThem = spaced.length > 1 && spaced.every((item) => NUMBER_WITH_COMMA.test(item))
  return spacesPartThem ? spaced[0] : ALWAYS_IN_DOUBT.exec(items)?.[0]
}
