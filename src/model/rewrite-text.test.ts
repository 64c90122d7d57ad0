import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { rewriteText } from './rewrite-text'

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16()
const SPELLINGS = {
  utf8: (text) => Buffer.from(text),
  'utf8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  utf16le: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'utf16le with no mark': (text) => Buffer.from(text, 'utf16le'),
  utf16be: (text) => utf16be(`\uFEFF${text}`),
  latin1: (text) => Buffer.from(text, 'latin1'),
}

test('an edit gives the bytes that the same editor would have saved', () => {
  const line = fc.constantFrom('a: 1', '# Länge in µm', '', '  b: "größe"')
  const ends = fc.constantFrom('\n', '\r\n', '\r')
  const spelling = fc.constantFrom(...Object.values(SPELLINGS))
  fc.assert(
    fc.property(
      fc.array(line),
      fc.array(line),
      ends,
      spelling,
      fc.boolean(),
      (above, below, end, spell, closed) => {
        const file = (middle) => spell(['# é', ...above, ...middle, ...below].join(end) + (closed ? end : ''))
        const edited = rewriteText(file(['name: old']), (text) =>
          text.replace('name: old', 'name: "né"\nmore: 1'),
        )
        expect(Buffer.from(edited)).toEqual(file(['name: "né"', 'more: 1']))
      },
    ),
    { seed: 8, numRuns: 300 },
  )
})

test('other lines keep their own ends and stray bytes', () => {
  const file = (name) =>
    Buffer.concat([Buffer.from(`a: "≤ ≥"\r\nname: ${name}\r\nb: 2\n# `), Buffer.from([0xb0])])
  expect(Buffer.from(rewriteText(file('x'), (text) => text.replace('x', 'y')))).toEqual(file('y'))
})

test('a character that Windows-1252 lacks is escaped', () => {
  const edited = rewriteText(Buffer.from('# \xb0C\na: "x"\n', 'latin1'), (text) => text.replace('x', 'σ €'))
  expect(Buffer.from(edited).toString('latin1')).toBe('# \xb0C\na: "\\u03c3 \x80"\n')
})
