import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { table } from './layout'
import { printableLine, printableLog, printableText } from './printable'

test('no control character survives in a line, and only breaks and tabs in a text', () => {
  const unit = fc.integer({ min: 0, max: 0xa0 }).map((code) => String.fromCharCode(code))
  const property = fc.property(fc.string({ unit }), (text) => {
    expect(printableLine(text)).not.toMatch(/\p{Cc}/u)
    expect(printableText(text)).not.toMatch(/[^\P{Cc}\n\t]/u)
  })
  fc.assert(property, { seed: 1 })
})

test('a log keeps colours and redrawn lines, but cannot set the title or clear the screen', () => {
  expect(printableLog('\x1b[31m50%\r\x1b]0;x\x07\x1b[2J\r\n')).toBe('\x1b[31m50%\r\\x1b]0;x\\x07\\x1b[2J\r\n')
})

test('a table aligns wide characters, and keeps each row on one line in its order', () => {
  const rows = [
    ['梁', 'a\nb'],
    ['beam', '\u202e21'],
  ]
  expect(table(rows)).toBe('梁    a b\nbeam  \\u202e21')
})
