import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { openEventLog } from './event-log'

function lineFor(message: string, variables = {}) {
  const lines: string[] = []
  openEventLog((line) => lines.push(line), variables)('error', 'fault', { message, absent: null })
  expect(lines).toHaveLength(1)
  return lines[0] as string
}

test('any text stays within its field and its line', () => {
  const awkward = fc.constantFrom(
    '\n',
    '\r',
    '"}',
    '\\',
    '\0',
    '\x1b',
    '\x85',
    '\x9b',
    '\u2028',
    '\u2029',
    'é',
    '𝜎',
  )
  fc.assert(
    fc.property(fc.string({ unit: awkward }), (message) => {
      const line = lineFor(message)
      expect(line).not.toMatch(/[\p{Cc}\p{Zl}\p{Zp}]/u)
      expect(JSON.parse(line)).toEqual({ time: expect.any(String), level: 'error', event: 'fault', message })
    }),
    { seed: 1 },
  )
})

test.each([
  ['token tcrib_0a1b2c refused', 'token [hidden] refused'],
  ['cannot use https://me:p@ss@git.test/a.git now', 'cannot use https://[hidden]@git.test/a.git now'],
  ['GET "https://s3.test/a?X-Amz-Signature=f00" failed', 'GET "https://s3.test/a?[hidden]" failed'],
  ['open http://tools.test/welcome#abc', 'open http://tools.test/welcome#[hidden]'],
  ['keys new-key-0123 and old-key-4567', 'keys [hidden] and [hidden]'],
  ['as long%2Fword+1 or long/word+1', 'as [hidden] or [hidden]'],
  ['Bearer for-metrics-only', 'Bearer [hidden]'],
  ['a short word stays', 'a short word stays'],
])('%s', (message, shown) => {
  const variables = {
    TOOLCRIB_SECRET_KEY: 'new-key-0123,old-key-4567',
    TOOLCRIB_DATABASE_URL: 'postgres://me:long%2Fword+1@db/toolcrib',
    TOOLCRIB_METRICS_TOKEN: 'for-metrics-only',
    PGPASSWORD: 'short',
  }
  expect(JSON.parse(lineFor(message, variables)).message).toBe(shown)
})

test('a long text is cut after its secrets are hidden, and stays valid Unicode', () => {
  const message = `${'x'.repeat(3991)}for-metrics-only𝜎 and more`
  const line = lineFor(message, { A_TOKEN: 'for-metrics-only' })
  expect(JSON.parse(line).message).toBe(`${'x'.repeat(3991)}[hidden]\ufffd…`)
})
