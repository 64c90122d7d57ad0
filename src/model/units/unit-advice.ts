import { listed, quote, withArticle } from '../wording'
import { canConvert } from './convert'
import { parseUnit } from './parse-unit'
import { PHYSICAL_NAMES, QUANTITIES } from './quantities'
import { EVERYDAY_SYMBOLS, JOINED_SYMBOLS, SYMBOLS } from './symbols'
import { normaliseUnit, readTerms } from './unit-grammar'

const WORD = /°?\p{L}+/gu
const MAX_RESPELLINGS = 64

/** Symbols that are often written for another one. */
const MISTAKEN_FOR = new Map([
  ['lb', ['lbf']],
  ['lbs', ['lbf']],
  ['oz', ['ozf']],
  ['kg', ['kgf']],
  ['t', ['tf']],
  ['g', ['gn']],
  ['G', ['gn']],
  ['C', ['°C']],
  ['F', ['°F']],
  ['°K', ['K']],
  ['ton', ['t', 'tf']],
  ['tons', ['t', 'tf']],
])

const BY_LOWER_CASE = Map.groupBy([...EVERYDAY_SYMBOLS, ...JOINED_SYMBOLS.keys()], (symbol) =>
  symbol.toLowerCase(),
)

/** What a unit measures, such as `a Force`, when the catalog has a name for it. */
export function describeUnit(unit: string): string | undefined {
  if (/^(?:\p{L}*(?:J|Wh)|Btu|BTU)$/u.test(unit) && canConvert(unit, 'J')) return 'an Energy'
  const name = PHYSICAL_NAMES.find((candidate) => canConvert(unit, QUANTITIES[candidate].si))
  return name && withArticle(name)
}

/** The units that `unit` may be a slip for: by letter case, or a mass written for a force. */
function likelyMeant(unit: string, wanted: string | undefined): string[] {
  if (typeof readTerms(unit) === 'string') return []
  const text = normaliseUnit(unit)
  let spellings = ['']
  let end = 0
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const others = [...(MISTAKEN_FOR.get(word) ?? []), ...(BY_LOWER_CASE.get(word.toLowerCase()) ?? [])]
    const options = [...new Set([word, ...others])]
    const between = text.slice(end, index)
    spellings = spellings.flatMap((start) => options.map((option) => start + between + option))
    spellings = spellings.slice(0, MAX_RESPELLINGS)
    end = index + word.length
  }
  const fitting = spellings
    .map((start) => start + text.slice(end))
    .filter((spelling) => (wanted === undefined ? parseUnit(spelling) : canConvert(spelling, wanted)))
  return fitting.slice(0, 2)
}

/**
 * A sentence, with its leading space, on how to mend a unit that is unknown or does not convert to
 * `wanted`. Empty when there is no likely mend.
 */
export function adviceOn(unit: string, wanted?: string): string {
  if (readTerms(unit) === 'ambiguous') return ' Put brackets around what follows the slash, as in W/(m·K).'
  const meant = likelyMeant(unit, wanted)
  if (meant.length > 0) {
    const byCase = meant[0]?.toLowerCase() === normaliseUnit(unit).toLowerCase()
    return `${byCase ? ' Letter case matters.' : ''} Did you mean ${listed(meant.map(quote), 'or')}?`
  }
  if (wanted !== undefined && canConvert(unit, 'Hz') && canConvert(wanted, 'Hz')) {
    return ' A rate such as 1/s may count turns or radians, which differ by 2π. Write Hz, rpm or rad/s.'
  }
  return ''
}

/** A clause on why `parseUnit` gives nothing for this text. */
export function whyUnreadable(unit: string): string {
  const terms = readTerms(unit)
  if (terms === 'ambiguous') return `${quote(unit)} can be read in two ways`
  const unknown = terms === 'malformed' ? undefined : terms.find(({ symbol }) => !SYMBOLS.has(symbol))
  return `${quote(unknown?.symbol ?? unit)} is not a known unit`
}
