import { isMap, isScalar, type ParsedNode, type YAMLMap, type YAMLSeq } from 'yaml'
import { findSplitNumber } from './values/split-number'

const plainText = (node: ParsedNode | null | undefined): string =>
  isScalar(node) && node.type === 'PLAIN' ? node.source : '""'

/** Only a comma stands between the two. */
const touch = (first: ParsedNode | null | undefined, second: ParsedNode | null | undefined): boolean =>
  Boolean(first && second && first.range[1] + 1 === second.range[0])

/** Within brackets, YAML reads `1,000` and `12,5 mm` as two items. Gives the first such text. */
export function splitNumberIn(collection: YAMLMap.Parsed | YAMLSeq.Parsed): string | undefined {
  if (!isMap(collection)) {
    const { items } = collection
    const commaBefore = (at: number): string => (at === 0 ? '' : touch(items[at - 1], items[at]) ? ',' : ', ')
    return findSplitNumber(items.map((item, at) => commaBefore(at) + plainText(item)).join(''))
  }
  // In a mapping, the second half is a key with no value.
  return collection.items
    .map(({ key, value }, at) => {
      const before = collection.items[at - 1]?.value
      return value === null && touch(before, key) ? `${plainText(before)},${plainText(key)}` : ''
    })
    .find((text) => /^[-+]?[\d.]*\d,\d/.test(text))
}
