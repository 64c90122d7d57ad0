const INLINE_FLAGS = /^\(\?([imsu]+)\)/
const WORD_CHARACTERS = '\\p{L}\\p{N}_'

/** Compiles a `pattern` constraint written for Python. Gives nothing when JavaScript cannot read it. */
export function compilePattern(pattern: string): RegExp | undefined {
  const flags = [...new Set(INLINE_FLAGS.exec(pattern)?.[1]?.replaceAll('u', ''))].join('')
  try {
    return new RegExp(translate(pattern.replace(INLINE_FLAGS, '')), `${flags}u`)
  } catch {
    return undefined
  }
}

/** Respells what Python and JavaScript write differently. In Python, `\w` matches the letters of any script. */
function translate(pattern: string): string {
  let inClass = false
  const token = /\\[pP]\{\w+\}|\\[dws]-|\(\?#[^)]*\)|\\.|\(\?P=\w+\)|\(\?P<|\{\d*,?\d*\}|[[\]{}]/gs
  return pattern.replace(token, (found) => {
    // After a class such as \d, a hyphen makes no range.
    if (/^\\[dws]-$/.test(found)) return translateEscape(found.slice(0, 2), inClass) + (inClass ? '\\-' : '-')
    if (found.startsWith('\\')) return translateEscape(found, inClass)
    if (found === '[' || found === ']') {
      const isLiteral = inClass === (found === '[')
      inClass = found === '['
      return isLiteral ? `\\${found}` : found
    }
    if (inClass) return found
    if (found.startsWith('(?#')) return ''
    if (found.startsWith('(')) return found === '(?P<' ? '(?<' : `\\k<${found.slice(4, -1)}>`
    return /[\d,]/.test(found) ? found.replace('{,', '{0,') : found.replace(/[{}]/g, '\\$&')
  })
}

function translateEscape(sequence: string, inClass: boolean): string {
  if (sequence === '\\A') return '(?<![^])'
  if (sequence === '\\Z' || sequence === '\\z') return '(?![^])'
  if (sequence === '\\w') return inClass ? WORD_CHARACTERS : `[${WORD_CHARACTERS}]`
  if (sequence === '\\W' && !inClass) return `[^${WORD_CHARACTERS}]`
  // Python lets any punctuation be escaped; a Unicode pattern in JavaScript does not.
  return /^\\[a-z\d]/i.test(sequence) ? sequence : `\\u{${sequence.charCodeAt(1).toString(16)}}`
}
