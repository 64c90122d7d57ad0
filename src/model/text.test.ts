import { expect, test } from 'bun:test'
import { decodeText } from './text'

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
