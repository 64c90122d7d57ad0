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
    return new TextDecoder('windows-1252').decode(body)
  }
}

function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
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
