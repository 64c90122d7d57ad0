import { expect, test } from 'bun:test'
import { logTail } from './log-text'

const out = (chunk: string) => ({ kind: 'stdout' as const, chunk })

test('colour codes go, and a redrawn line shows its last state', () => {
  expect(logTail([out('\x1b[31m10%\r'), out('90%\x1b[0m\r\ndone\r\n')], 100)).toEqual({
    entries: [out('90%\ndone\n')],
    isCut: false,
  })
})

test('a long log keeps its end', () => {
  expect(logTail([out('abc'), { kind: 'stderr', chunk: 'def' }, out('ghi')], 4)).toEqual({
    entries: [{ kind: 'stderr', chunk: 'f' }, out('ghi')],
    isCut: true,
  })
})
