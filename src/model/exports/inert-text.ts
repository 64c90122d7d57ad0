const STARTS_A_FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/
const SIGNED_NUMBER = /^[-+](?:[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?|Infinity)$/

/** Text for a cell of CSV or of the clipboard, where a spreadsheet would run what starts like a formula. */
export function inertText(text: string): string {
  return STARTS_A_FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text
}
