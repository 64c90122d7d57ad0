const UTF16_SAMPLE_BYTES = 4096

/**
 * Reads a text file as people really save it: UTF-8 or UTF-16 with or without a byte-order mark, else
 * Windows-1252. Every kind of line end becomes `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, '\n')
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes)
  if (utf16) return new TextDecoder(utf16).decode(bytes)
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(body)
  } catch {
    return decodeMixed(body)
  }
}

const UTF8_CHARACTER = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/

/** UTF-8 with a few stray bytes, as after a paste in another editor, keeps its other characters. */
function decodeMixed(bytes: Uint8Array): string {
  const [legacy, utf8] = [new TextDecoder('windows-1252'), new TextDecoder()]
  // One character for each byte, with its value.
  let raw = ''
  for (let at = 0; at < bytes.length; at += 8192) raw += String.fromCharCode(...bytes.subarray(at, at + 8192))
  // The odd pieces are UTF-8 characters.
  const pieces = raw.split(UTF8_CHARACTER)
  const strays = pieces.reduce(
    (sum, piece, at) => sum + (at % 2 ? 0 : (piece.match(/[\x80-\xff]/g)?.length ?? 0)),
    0,
  )
  // In Windows-1252 such a pair is a rare accident among many single bytes.
  if (strays > pieces.length >> 1) return legacy.decode(bytes)
  let end = 0
  return pieces
    .map((piece, at) => {
      end += piece.length
      return (at % 2 ? utf8 : legacy).decode(bytes.subarray(end - piece.length, end))
    })
    .join('')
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
