// Control characters, and the marks that reverse the order in which text is shown.
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu

function spellOut(character: string): string {
  const code = character.charCodeAt(0).toString(16)
  return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, '0')}`
}

/** Users' text as one line that cannot drive the terminal. */
export function printableLine(text: string): string {
  return text.replace(/[\t\r\n]+/g, ' ').replace(UNPRINTABLE, spellOut)
}

/** The same for text of several lines, which keeps its line breaks and tabs. */
export function printableText(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(UNPRINTABLE, (character) => ('\n\t'.includes(character) ? character : spellOut(character)))
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: this is the sequence that sets a colour
const COLOUR_OR_RETURN = /(\x1b\[[\d;]*m|\r)/

/** A job's log for a terminal: colours and redrawn lines work, and nothing else does. */
export function printableLog(chunk: string): string {
  return chunk
    .split(COLOUR_OR_RETURN)
    .map((piece, index) => (index % 2 === 1 ? piece : printableText(piece)))
    .join('')
}
