import { Refusal } from './refusal'
import { fail, type Result, succeed } from './result'
import { quote } from './wording'

const UTF16_SAMPLE_BYTES = 4096
const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true })
const UTF8_CHARACTER = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/
/** How Windows-1252 shows other scripts, UTF-8, the bytes that it lacks, and Japanese kana. */
const GARBLED = /[^\0-\x7f]{4,}|[ÂÃ][^\0-\x7f]|.?[\x80-\x9f].?|ƒ.ƒ.|‚.‚./g
const WESTERN_TOO = /^(?:([^\x80-\x9f])\1+|Ã[ÇÕ])$/
const COMMENT = /(^|[ \t])#.*/gm

interface Decoded {
  text: string
  /** The bytes as Windows-1252, where they were taken for that. Any that were taken for UTF-8 are left out. */
  guessed?: string
  isUtf32?: boolean
}

/**
 * The one way to read a file that a person saved: UTF-8 or UTF-16 with or without a byte-order mark, else
 * Windows-1252. Every kind of line end becomes `\n`. Another encoding is a problem, as it cannot be told which.
 */
export function readText(bytes: Uint8Array, { isSecret = false } = {}): Result<string> {
  const { text, guessed = '', isUtf32 } = decode(bytes)
  if (isUtf32) return fail('', 'It is UTF-32. Save it as UTF-8.')
  const meant = withPlainLineEnds(guessed).replace(COMMENT, '')
  const garbled = findGarbled(meant)
  if (!garbled) return succeed(withPlainLineEnds(text))
  const line = meant.slice(0, garbled.index).split('\n').length
  const fault = isSecret ? 'would be garbled' : `would hold ${quote(garbled[0])}`
  return fail('', `It is not UTF-8, and as Windows-1252 line ${line} ${fault}. Save it as UTF-8.`)
}

/** `name` starts the refusal's message, which quotes nothing of a file that `isSecret`. */
export function textOrRefuse(bytes: Uint8Array, name: string, options?: { isSecret: boolean }): string {
  const read = readText(bytes, options)
  if (read.ok) return read.value
  throw new Refusal('invalid', `${name} cannot be read. ${read.problems[0]?.message}`)
}

/** As `readText`, but never refusing: for prose, and for files of which only the ASCII matters. */
export function decodeText(bytes: Uint8Array): string {
  return withPlainLineEnds(decode(bytes).text)
}

/** The first sign that text which was read as Windows-1252 had another encoding. */
export function findGarbled(text: string): RegExpExecArray | undefined {
  return text.matchAll(GARBLED).find(([run]) => !WESTERN_TOO.test(run))
}

export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n')

function decode(bytes: Uint8Array): Decoded {
  const utf16 = utf16Encoding(bytes)
  if (utf16) {
    const text = new TextDecoder(utf16).decode(bytes)
    // Read as UTF-16, UTF-32 has a NUL beside each character.
    const isUtf32 = /^\0|^[^\0]\0[^\0]\0/.test(text)
    return { text: isUtf32 ? text.replace(/[\0\ufeff]/g, '') : text, isUtf32 }
  }
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes
  try {
    return { text: STRICT_UTF8.decode(body) }
  } catch {
    return decodeMixed(body)
  }
}

/** UTF-8 with a few stray bytes, as after a paste in another editor, keeps its other characters. */
function decodeMixed(bytes: Uint8Array): Decoded {
  const [legacy, utf8] = [new TextDecoder('windows-1252'), new TextDecoder()]
  // One character for each byte, with its value.
  let raw = ''
  for (let at = 0; at < bytes.length; at += 8192) raw += String.fromCharCode(...bytes.subarray(at, at + 8192))
  // The odd pieces are UTF-8 characters.
  const pieces = raw.split(UTF8_CHARACTER)
  const others = pieces.filter((_, at) => at % 2 === 0)
  const strays = others.reduce((sum, piece) => sum + (piece.match(/[\x80-\xff]/g)?.length ?? 0), 0)
  // In a legacy encoding such a pair is an accident: rare among single bytes, or within a run of them.
  if (strays > pieces.length >> 1 || /[\x80-\xff]\u0100|\u0100[\x80-\xff]/.test(others.join('\u0100'))) {
    const text = legacy.decode(bytes)
    return { text, guessed: text }
  }
  let end = 0
  const texts = pieces.map((piece, at) => {
    end += piece.length
    return (at % 2 ? utf8 : legacy).decode(bytes.subarray(end - piece.length, end))
  })
  return { text: texts.join(''), guessed: texts.filter((_, at) => at % 2 === 0).join('_') }
}

export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  if (bytes.length % 2 === 1) return undefined
  // Without a mark, ASCII characters give UTF-16 away: each has a zero byte, always on the same side.
  const pairs = Math.min(bytes.length, UTF16_SAMPLE_BYTES) / 2
  let littleEndianLead = 0
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) littleEndianLead--
    if (bytes[2 * pair + 1] === 0) littleEndianLead++
  }
  if (Math.abs(littleEndianLead) <= pairs / 8) return undefined
  return littleEndianLead > 0 ? 'utf-16le' : 'utf-16be'
}
