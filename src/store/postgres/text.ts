// PostgreSQL's text cannot hold NUL, and SQLite's can. So that both keep and find the same strings, NUL travels
// as the noncharacter U+FFFF and a "0", and U+FFFF itself is doubled.
const ESCAPE = '\uffff'

export function toPostgresText(text: string): string {
  if (!text.includes('\0') && !text.includes(ESCAPE)) return text
  return text.replaceAll(ESCAPE, ESCAPE + ESCAPE).replaceAll('\0', `${ESCAPE}0`)
}

export function fromPostgresText(text: string): string {
  if (!text.includes(ESCAPE)) return text
  return text.replace(/\uffff[\uffff0]/g, (pair) => (pair.endsWith('0') ? '\0' : ESCAPE))
}
