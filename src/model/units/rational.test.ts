import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { fromDecimal, ratio, toDouble } from './rational'

test('rounds any decimal as the engine reads it, from underflow to overflow', () => {
  const digits = fc.bigInt({ min: -(10n ** 19n), max: 10n ** 19n })
  fc.assert(
    fc.property(digits, fc.integer({ min: -350, max: 310 }), (mantissa, exponent) => {
      const text = `${mantissa}e${exponent}`
      expect(toDouble(fromDecimal(text))).toBe(Number(text))
    }),
    { seed: 1, numRuns: 3000 },
  )
})

test.each([
  [2n ** 53n + 1n, 1n, 2 ** 53],
  [2n ** 53n + 3n, 1n, 2 ** 53 + 4],
  [(2n ** 53n + 1n) * 1000n + 1n, 1000n, 2 ** 53 + 2],
  [1n, 2n ** 1075n, 0],
  [3n, 2n ** 1075n, 1e-323],
  [2n ** 1024n - 2n ** 970n - 1n, 1n, Number.MAX_VALUE],
  [2n ** 1024n - 2n ** 970n, 1n, Infinity],
])('rounds a tie to even (case %#)', (numerator, denominator, expected) => {
  expect(toDouble(ratio(numerator, denominator))).toBe(expected)
})
