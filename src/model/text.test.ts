import { expect, test } from 'bun:test'
import { decodeText, readText } from './text'

const TEXT = 'name: Prüfung 梁 ±5 °C\nunit: N/mm²\n'
const utf16le = (text) => Buffer.from(text, 'utf16le')

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', utf16le(TEXT)],
  ['UTF-16LE with a mark', utf16le(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16le(TEXT).swap16()],
  ['UTF-16BE with a mark', utf16le(`\ufeff${TEXT}`).swap16()],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16 with CRLF', utf16le(TEXT.replaceAll('\n', '\r\n'))],
])('reads %s', (_name, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT)
})

test('reads what is not UTF-8 as Windows-1252', () => {
  expect(decodeText(Uint8Array.of(0x50, 0x72, 0xfc, 0x66, 0x20, 0x80, 0x96, 0xb2))).toBe('Prüf €–²')
})

test('does not take one NUL in UTF-8 for UTF-16', () => {
  const text = 'a long enough line with one \0 in it.'
  expect(text.length % 2).toBe(0)
  expect(decodeText(Buffer.from(text))).toBe(text)
})

test('reads an empty file', () => {
  expect(decodeText(new Uint8Array())).toBe('')
})

test('a stray byte in UTF-8 leaves the other characters whole', () => {
  expect(
    decodeText(Buffer.concat([Buffer.from('Prüfung 梁 20 '), Buffer.from([0xb0]), Buffer.from('C')])),
  ).toBe('Prüfung 梁 20 °C')
  // The first two happen to be a UTF-8 character.
  expect(decodeText(Buffer.from('ß° für Größe', 'latin1'))).toBe('ß° für Größe')
})

/** Python's codecs write the bytes. */
async function saved(text, encoding) {
  const script = 'import sys; sys.stdout.buffer.write(sys.argv[1].encode(sys.argv[2]))'
  return Bun.$`python3 -X utf8 -c ${script} ${text} ${encoding}`.bytes()
}

test.each([
  ['gbk', '螺栓'],
  ['gbk', '应力'],
  ['big5', '螺栓應力'],
  ['cp932', 'ボルト'],
  ['cp932', '荷重'],
  ['cp932', 'ねじ'],
  ['cp949', '볼트'],
  ['cp1251', 'болт'],
  ['cp1253', 'τάση'],
  ['cp850', 'Prüfung'],
])('refuses %s %s with its line, but not in a comment', async (encoding, word) => {
  expect(readText(await saved(`a: 1\r\nname: ${word}\r\n`, encoding))).toMatchObject({
    problems: [{ message: expect.stringMatching(/line 2 would hold .* Save it as UTF-8/) }],
  })
  expect(readText(await saved(`# ${word}\na: 1 # ${word}`, encoding)).ok).toBe(true)
})

test.each(['Größe ±5 °C', 'déjà à côté – « été »', 'AÇÃO não', '„Prüfung“ ‚a‘ µm² ‰ €', '———— ƒ = 2'])(
  'takes Windows-1252 for what it is: %s',
  async (text) => expect(readText(await saved(text, 'cp1252'))).toEqual({ ok: true, value: text }),
)

test.each(['utf-32', 'utf-32-le', 'utf-32-be'])('names %s', async (encoding) => {
  expect(readText(await saved('name: bolt', encoding))).toMatchObject({
    problems: [{ message: 'It is UTF-32. Save it as UTF-8.' }],
  })
})
