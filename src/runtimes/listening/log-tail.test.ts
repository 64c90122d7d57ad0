import { expect, test } from 'bun:test'
import { LogTail } from './log-tail'

test('keeps whole lines from the end, up to 64 KiB', () => {
  const tail = new LogTail()
  for (let line = 0; line < 30_000; line++) tail.add(`line ${line}\n`)
  expect(tail.text).toMatch(/^line \d+\n/)
  expect(tail.text.length).toBeWithin(65_500, 65_537)
  expect(tail.lastLines(2)).toBe('line 29998\nline 29999')
})

test('a line that is too long goes whole, so that no secret is cut in two', () => {
  const tail = new LogTail()
  for (const chunk of [`${'x'.repeat(200_000)}sec`, 'ret\nnext']) tail.add(chunk)
  expect(tail.text).toBe('next')
})
