import { Refusal } from '../model/refusal'
import { findGarbled, utf16Encoding, withPlainLineEnds } from '../model/text'
import { quote } from '../model/wording'

const CHUNK_BYTES = 256 * 1024

const refusal = (message: string): Refusal => Refusal.ofProblems([{ path: 'table.encoding', message }])

async function* chunksOf(content: Blob): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < content.size; start += CHUNK_BYTES)
    yield await content.slice(start, start + CHUNK_BYTES).bytes()
}

/** The one letter that is not UTF-8 may be in the last row, so all is looked at. */
export async function encodingOf(content: Blob): Promise<string> {
  const utf16 = utf16Encoding(await content.slice(0, CHUNK_BYTES).bytes())
  if (utf16) return utf16
  if (await isUtf8(content)) return 'utf-8'
  for await (const text of decoded(content, 'windows-1252')) {
    const garbled = findGarbled(text)?.[0]
    if (garbled === undefined) continue
    throw refusal(
      `The table is not all UTF-8, and as Windows-1252 it would hold ${quote(garbled)}. Save it as UTF-8, or name its encoding with --encoding, as in windows-1251, shift_jis or gbk.`,
    )
  }
  return 'windows-1252'
}

async function isUtf8(content: Blob): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true })
  try {
    for await (const chunk of chunksOf(content)) decoder.decode(chunk, { stream: true })
    decoder.decode()
    return true
  } catch (error) {
    if (error instanceof TypeError) return false
    throw error
  }
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding)
  } catch {
    throw refusal(
      `--encoding ${quote(encoding)} is not known. Give a name such as windows-1251, shift_jis or gbk.`,
    )
  }
}

/** The text in pieces. Every kind of line end becomes `\n`. */
export async function* decoded(content: Blob, encoding: string): AsyncGenerator<string, undefined> {
  const decoder = decoderFor(encoding)
  let held = ''
  for await (const chunk of chunksOf(content)) {
    const text = held + decoder.decode(chunk, { stream: true })
    held = text.endsWith('\r') ? '\r' : ''
    yield withPlainLineEnds(text.slice(0, text.length - held.length))
  }
  yield decoder.decode()
}
