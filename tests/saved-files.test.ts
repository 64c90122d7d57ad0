import { describe, expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { HomeKeeper } from '../src/engine/secrets/home-keeper'
import { FILE_KINDS, readSaved, WORDS } from './saved-files.test-support'
import { temporaryFolder } from './support/folders'

const utf16 = (text: string) => Buffer.from(text, 'utf16le')
const ENCODINGS = {
  'UTF-8': (text: string) => Buffer.from(text),
  'UTF-8 with a mark': (text: string) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': utf16,
  'UTF-16LE with a mark': (text: string) => utf16(`\ufeff${text}`),
  'UTF-16BE with a mark': (text: string) => utf16(`\ufeff${text}`).swap16(),
  'Windows-1252': (text: string) => Buffer.from(text, 'latin1'),
}
const LINE_ENDS = {
  LF: (text: string) => text,
  CRLF: (text: string) => text.replaceAll('\n', '\r\n'),
  CR: (text: string) => text.replaceAll('\n', '\r'),
  'none at the end': (text: string) => text.trimEnd(),
}
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer)
/** "болт" in Windows-1251, with a character for each byte. */
const CYRILLIC = '\xe1\xee\xeb\xf2'

describe.each(Object.entries(FILE_KINDS))('%s', (_, kind) => {
  test('gives the same in each encoding, with each line end', async () => {
    for (const [encoding, encode] of Object.entries(ENCODINGS)) {
      for (const [ends, end] of Object.entries(LINE_ENDS)) {
        const read = await readSaved(kind, encode(end(kind.write(WORDS))))
        expect([encoding, ends, read]).toEqual([encoding, ends, kind.gives ?? WORDS])
      }
    }
  })

  test.each([
    ['another code page', Buffer.from(kind.write(CYRILLIC), 'latin1')],
    ['UTF-32', utf32(`\ufeff${kind.write(WORDS)}`)],
  ])('in %s is refused, unless its words have no effect', async (_, bytes) => {
    const read = readSaved(kind, bytes)
    if (kind.gives) expect(await read).toEqual(kind.gives)
    else await expect(read).rejects.toThrow(/UTF-(8|32).*Save it as/)
  })
})

test('a .env that cannot be read is neither quoted nor rewritten', async () => {
  const saved = Buffer.from(`A=1\nTOKEN=${CYRILLIC}\n`, 'latin1')
  const folder = temporaryFolder({ '.env': saved })
  const path = join(folder, '.env')
  const message = `${path} cannot be read. It is not UTF-8, and as Windows-1252 line 2 would be garbled. Save it as UTF-8.`
  await expect(new HomeKeeper(folder).changeSecrets('id', folder, (text) => `${text}B=2\n`)).rejects.toThrow(
    message,
  )
  expect(readFileSync(path)).toEqual(saved)
})

test.each([
  ['package.json', '```json\n{}\n```', 'Markdown'],
  ['package.json', '', 'It is empty'],
  ['JSON inputs', '{\n// Case 1\n"words": "a"}', 'Line 2: This is not valid JSON: it cannot hold comments'],
  ['JSON inputs', '', 'It is empty'],
  ['pyproject', '[project]\nname =\u00a0"a"', 'no-break spaces'],
])('%s as pasted, %j, is refused with the cause', async (kind, text, cause) => {
  await expect(readSaved(FILE_KINDS[kind], Buffer.from(text))).rejects.toThrow(cause)
})
