export const LONGEST_QUERY = 200
const LONGEST_WORD = 40
/** A double tells whole numbers of this length apart. Longer ones are serial numbers, and stay as they are. */
const EXACT_DIGITS = 15

// Chinese and Japanese have no spaces, so each of their characters is a word.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`
const WORD = new RegExp(
  String.raw`\d+(?:\.\d+)?(?:e[+-]?\d{1,3}(?![\p{L}\d]))?|[${UNSPACED}]|(?:(?![${UNSPACED}])\p{L})+`,
  'gu',
)

/** Without letter case and accents. */
export function foldText(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
}

/**
 * The distinct words and numbers of a text, as search knows them. A number has one spelling.
 * @example wordsOf('Flansch M12, 1.20e1 µm') // ['flansch', 'm', '12', 'μm']
 */
export function wordsOf(text: string): string[] {
  const words = (foldText(text).match(WORD) ?? []).map((word) =>
    isNumber(word) && !(word.length > EXACT_DIGITS && /^\d+$/.test(word))
      ? String(Number(word))
      : word.slice(0, LONGEST_WORD).toWellFormed(),
  )
  return [...new Set(words)]
}

const isNumber = (word: string): boolean => /^\d/.test(word)

/** `bol` finds `bolt`. But 12 is not the start of 120, and the `m` of M12 is not the start of `mass`. */
export function matchesAsStart(word: string): boolean {
  return word.length > 1 && !isNumber(word)
}
