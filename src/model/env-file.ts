import type { Problem } from './result'

export const ENV_KEY = /^[A-Za-z_]\w*$/

/** `KEY=value`, where a value in quotes may run over several lines. */
const ASSIGNMENT =
  /[ \t]*(?:export[ \t]+)?([A-Za-z_]\w*)[ \t]*=[ \t]*(?:(?:"((?:\\[\s\S]|[^"\\])*)"|'((?:\\[\s\S]|[^'\\])*)')[ \t]*(?:#.*)?|(?!["' \t])(.*))(?:\n|$)/y
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' }

interface Piece {
  text: string
  entry?: [key: string, value: string]
}

function split(text: string): Piece[] {
  const pieces: Piece[] = []
  for (let at = 0; at < text.length; ) {
    ASSIGNMENT.lastIndex = at
    const [whole, key = '', doubled, single, bare = ''] = ASSIGNMENT.exec(text) ?? []
    const value =
      doubled?.replace(/\\(["'\\nrt])/g, (_, mark: string) => ESCAPES[mark] ?? mark) ??
      single?.replace(/\\(['\\])/g, '$1') ??
      (bare.split(/\s#/)[0] ?? '').trimEnd()
    const piece: Piece = whole
      ? { text: whole, entry: [key, value] }
      : { text: text.slice(at, text.indexOf('\n', at) + 1 || undefined) }
    pieces.push(piece)
    at += piece.text.length
  }
  return pieces
}

/** Reads a `.env` file's text. A problem names its line, and never quotes it: it may hold a secret. */
export function readEnvFile(text: string): { values: Map<string, string>; problems: Problem[] } {
  const values = new Map<string, string>()
  const problems: Problem[] = []
  let line = 1
  for (const { text: piece, entry } of split(text)) {
    if (entry) values.set(...entry)
    else if (!/^\s*(#|$)/.test(piece)) {
      problems.push({
        path: `line ${line}`,
        message: `Line ${line} is not KEY=value, or its quote is not closed.`,
      })
    }
    line += piece.split('\n').length - 1
  }
  return { values, problems }
}

/** Sets a key, or removes it when the value is null. Comments and other lines stay as they are. */
export function changeEnvFile(text: string, key: string, value: string | null): string {
  const kept = split(text).flatMap((piece) => (piece.entry?.[0] === key ? [] : piece.text))
  if (value === null) return kept.join('')
  const quoted = value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')
  return `${kept.join('').replace(/(?<=[^\n])$/, '\n')}${key}="${quoted}"\n`
}
