/** `scaled` shows 12,000 as 12. */
export type Style = 'plain' | 'date' | 'percent' | 'scaled'

/** What a format does to the meaning of a number. */
export interface Dressing {
  /** The text after the digits, as in `0.0 "kN"`. Null where the number is not always shown in its own size. */
  suffix: string | null
}

/** The numbers of the built-in formats, from ECMA-376. */
const BUILT_IN = { percent: /^(?:9|10)$/, date: /^(?:1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/ }
const ELAPSED_TIME = /^\[(?:h+|m+|s+)\]$/i
const TOKEN = /"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[-+]|./gisu
const DIGIT = /^(?:[0#?]|general)$/i
const THOUSANDS = /[0#?],+(?![0#?,])/

const tokensOf = (code: string): string[] => code.match(TOKEN) ?? []

/** What has a meaning of its own. Text in quotes is only shown: `0.0 "mm"` is no date. */
const marksOf = (tokens: string[]): string =>
  tokens.filter((token) => token.length === 1 || ELAPSED_TIME.test(token)).join('')

export function styleOf(id: string, code: string | undefined): Style {
  if (code === undefined)
    return BUILT_IN.percent.test(id) ? 'percent' : BUILT_IN.date.test(id) ? 'date' : 'plain'
  const marks = marksOf(tokensOf(code))
  if (marks.includes('%')) return 'percent'
  if (THOUSANDS.test(marks)) return 'scaled'
  return /[dmyhs]/i.test(marks) ? 'date' : 'plain'
}

/** Undefined where the number is shown as it is. */
export function dressingOf(code: string | undefined): Dressing | undefined {
  const sections: string[][] = [[]]
  for (const token of tokensOf(code ?? '')) {
    if (token === ';') sections.push([])
    else sections.at(-1)?.push(token)
  }
  // A scale cannot be applied: in French, LibreOffice saves the space of `0" kN"` as one.
  if (THOUSANDS.test(marksOf(sections.flat()))) return { suffix: null }
  const [suffix, ...others] = sections
    .filter((tokens) => tokens.some((token) => DIGIT.test(token)))
    .map(suffixOf)
  // Zero and negative numbers are often left bare. Only a condition shows one quantity in two ways.
  if (others.some((other) => other !== suffix) && /\[[<>=]/.test(code ?? '')) return { suffix: null }
  return suffix ? { suffix } : undefined
}

function suffixOf(tokens: string[]): string {
  const after = tokens.slice(tokens.findLastIndex((token) => DIGIT.test(token)) + 1)
  const suffix = after.map(shownText).join('').trim()
  return /[\p{L}%‰°"'″′]/u.test(suffix) ? suffix : ''
}

function shownText(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1)
  if (token.startsWith('\\')) return token.slice(1)
  if (token.startsWith('[')) return /^\[\$([^\]-]*)/.exec(token)?.[1] ?? ''
  return /^[_*,.]/.test(token) ? '' : token
}
