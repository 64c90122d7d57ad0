import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { countBins, fiveNumbers } from './statistics'

const counts = (histogram) => countBins(histogram).map(({ count }) => count)

test('quartiles are interpolated between the sorted values', () => {
  expect(fiveNumbers([10, null, 1, 2, 4, Number.NaN])).toEqual([1, 1.75, 3, 5.5, 10])
})

test('a bin holds its lower edge, and the last its upper edge too', () => {
  expect(counts({ values: [0, 1, 2, 2, 3, 4], bins: 2 })).toEqual([2, 4])
  expect(counts({ values: [-1, 0, 1, 5, 6], bins: [0, 1, 5] })).toEqual([1, 2])
})

test('bins that were not given count every value once', () => {
  const values = fc.array(fc.double({ min: -1e300, max: 1e300, noNaN: true }), { minLength: 1 })
  fc.assert(
    fc.property(values, fc.option(fc.integer({ min: 1, max: 30 }), { nil: undefined }), (values, bins) => {
      expect(counts({ values, bins }).reduce((sum, count) => sum + count, 0)).toBe(values.length)
    }),
    { seed: 4, numRuns: 500 },
  )
})
