const LEADING_FLAGS = /^(\^?)\(\?([aimsux]+)\)/
const TOKEN =
  /\\[pP]\{[^}]*\}|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<|\(\?P=\w+\)|\(\?#[^)]*\)|\{\d*,\d*\}|\{\d+\}|./gsu
const VERBOSE_TOKEN = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|(\s+|#.*)/gu
// Python's \w takes letters of any alphabet, and JavaScript's only those of English.
const WORD = '\\p{L}\\p{N}_'
const PLAIN_TOKENS = new Map([
  ['\\A', '^'],
  ['\\Z', '$'],
  ['\\z', '$'],
  ['(?P<', '(?<'],
  ['{', '\\{'],
  ['}', '\\}'],
  [']', '\\]'],
])

/**
 * Rewrites a Python regular expression for JavaScript with the `u` flag. Null where that cannot be done.
 * @example portablePattern('\\AM(?P<size>\\d+)\\Z') // '^M(?<size>\\d+)$'
 */
export function portablePattern(source: string): string | null {
  const flags = LEADING_FLAGS.exec(source)?.[2] ?? ''
  let body = source.replace(LEADING_FLAGS, '$1')
  if (flags.includes('x')) body = body.replace(VERBOSE_TOKEN, (token, ignored) => (ignored ? '' : token))
  body = body.replace(TOKEN, (token) => translate(token, flags.includes('a')))
  const modifiers = flags.replace(/[aux]/g, '')
  const pattern = modifiers ? `(?${modifiers}:${body})` : body
  try {
    new RegExp(pattern, 'u')
    return pattern
  } catch {
    return null
  }
}

function translate(token: string, ascii: boolean): string {
  if (token.startsWith('[') && token.length > 1) {
    const closed = token.replace(/^(\[\^?)\](?=.)/s, '$1\\]')
    return closed.replace(/\\.-?/gsu, (part) => translateInClass(part, ascii))
  }
  if (token === '\\w' && !ascii) return `[${WORD}]`
  if (token === '\\W' && !ascii) return `[^${WORD}]`
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`
  if (token.startsWith('(?#')) return ''
  if (token.startsWith('{,')) return `{0${token.slice(1)}`
  return PLAIN_TOKENS.get(token) ?? withoutNeedlessEscape(token)
}

/** Takes an escape with the hyphen after it, if there is one. After a class such as \d, that is no range. */
function translateInClass(part: string, ascii: boolean): string {
  const hyphen = part.length > 2 && part.endsWith('-') ? '-' : ''
  const escaped = part.slice(0, part.length - hyphen.length)
  if (!/^\\[dws]$/i.test(escaped))
    return (escaped === '\\-' ? escaped : withoutNeedlessEscape(escaped)) + hyphen
  return (escaped === '\\w' && !ascii ? WORD : escaped) + (hyphen && '\\-')
}

/** Python lets any punctuation be escaped; the `u` flag, only what has a meaning. */
function withoutNeedlessEscape(token: string): string {
  return /^\\[^A-Za-z0-9^$\\.*+?()[\]{}|/]$/u.test(token) ? token.slice(1) : token
}
