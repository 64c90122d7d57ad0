import { expect, test } from 'bun:test'
import { temporaryFolder } from '../../../tests/support/folders'
import { Masker } from '../secrets/masker'
import { AppLog } from './app-log'
import { LogFiles } from './log-files'

const DAY_MS = 86_400_000

function openLog(folder = temporaryFolder()) {
  const log = new AppLog(new LogFiles(folder, 1e6), (error) => expect.unreachable(String(error)))
  return { log, folder, texts: () => log.read().map(({ text }) => text) }
}

test('pieces become lines, a secret over several lines is masked, and a new process finds them', () => {
  const { log, folder } = openLog()
  const printer = log.printer(new Masker(['BEGIN\nkey\nEND']))
  for (const chunk of ['a', 'b\r\nBEGIN\n', 'key\nEND\n', 'no end']) printer.print({ kind: 'stdout', chunk })
  printer.end()
  log.close()
  expect(openLog(folder).texts()).toEqual(['ab', '***', 'no end'])
})

test('a line that never ends is not held', () => {
  const { log, texts } = openLog()
  const printer = log.printer(new Masker([]))
  for (let count = 0; count < 200; count++) printer.print({ kind: 'stdout', chunk: 'x'.repeat(65_536) })
  log.close()
  expect(Math.max(...texts().map((text) => text.length))).toBe(8193)
})

test('of a flood the start and the end are kept, with a count of the rest', () => {
  const { log, texts } = openLog()
  const chunk = Array.from({ length: 5000 }, (_, index) => `${String(index).padStart(4, '0')}\n`).join('')
  log.printer(new Masker([])).print({ kind: 'stdout', chunk })
  log.close()
  // 1,000 lines pass, the last 30 are kept, and 3,970 of five characters are not.
  expect(texts().slice(68, 71)).toEqual([
    '0999',
    expect.stringContaining('19,850 characters are left out'),
    '4970',
  ])
  expect(texts().at(-1)).toBe('4999')
})

test('files are kept for seven days', () => {
  const files = new LogFiles(temporaryFolder(), 1e6)
  const entries = [9, 8, 5, 0].map((age) => ({
    time: Date.now() - age * DAY_MS,
    text: `${age}`,
    kind: 'host' as const,
  }))
  files.append(entries)
  expect(files.dates().flatMap((date) => files.read(date).map(({ text }) => text))).toEqual(['0', '5'])
})
