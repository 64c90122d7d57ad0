/** How a kind of text is spelt. */
export interface TextFormat {
  /** Follows "needs". */
  wanted: string
  accepts(text: string): boolean
}

const DATE = /^\d{4}-\d\d-\d\d$/
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?$/
const ZONE = /(?:Z|[-+]\d\d:\d\d)$/
const DATA_URL_START = /^data:[^,]{0,200};base64,/

export function isDate(text: string): boolean {
  // Date would read 30 February as 2 March.
  const date = new Date(`${text}T00:00Z`)
  return DATE.test(text) && !Number.isNaN(date.getTime()) && date.toISOString().startsWith(text)
}

function isDateTime(text: string): boolean {
  return isDate(text.slice(0, 10)) && text[10] === 'T' && TIME.test(text.slice(11).replace(ZONE, ''))
}

export const FORMATS = {
  date: { wanted: 'a date written as YYYY-MM-DD', accepts: isDate },
  time: { wanted: 'a time written as HH:MM', accepts: (text) => TIME.test(text) },
  datetime: { wanted: 'a date and time written as YYYY-MM-DDTHH:MM', accepts: isDateTime },
  colour: { wanted: 'a colour written as #rrggbb', accepts: (text) => /^#[\da-f]{6}$/i.test(text) },
} satisfies Record<string, TextFormat>

/** How many bytes a base64 data URL holds. Undefined for any other text. */
export function dataUrlSize(text: string): number | undefined {
  const start = DATA_URL_START.exec(text)?.[0].length
  if (start === undefined) return undefined
  const end = text.length - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0)
  return /[^A-Za-z\d+/]/.test(text.slice(start, end)) ? undefined : Math.floor(((end - start) * 3) / 4)
}
