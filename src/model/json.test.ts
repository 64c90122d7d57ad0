import { expect, spyOn, test } from 'bun:test'
import fc from 'fast-check'
import { parseJson, readJson, writeJson } from './json'
import { DEFAULT_LIMITS } from './limits'
import { messagesIn, valueIn } from './types/parse-type.test-support'

test('keeps an integer beyond 2^53 exact, and leaves other numbers alone', () => {
  expect(
    parseJson('[9007199254740993, -9007199254740992, 9007199254740991, 1e20, "9007199254740993"]'),
  ).toEqual([9007199254740993n, -9007199254740992n, 9007199254740991, 1e20, '9007199254740993'])
})

test.each(['#', ' #', '[#]', '[0,#]', '[\t#]', '[\r\n#\n]', '{"a":#}', '{"a": #}'])(
  'sees a number that a double would change at %p',
  (place) => {
    const read = (number: string) => parseJson(place.replace('#', number))
    for (const large of ['9007199254740993', '-9007199254740993'])
      expect(writeJson(read(large))).toContain(large)
    for (const lost of ['1e999', '-1.5E+0400', '-2e-999', `-0.${'0'.repeat(400)}1`])
      expect(() => read(lost)).toThrow('for a number')
  },
)

test('a hash or an id does not send a record the slow way', () => {
  using parse = spyOn(JSON, 'parse')
  const text = '{"checksum":"4e123a1234567890123456","id":"01a29180-1e100-755c","x":[1.5e-10]}'
  parseJson(text)
  expect(parse.mock.calls).toEqual([[text]])
})

test('writes what JSON.stringify would change', () => {
  expect(writeJson({ a: [2n ** 64n, -0, Infinity, -Infinity, NaN, 1e20] })).toBe(
    '{"a":[18446744073709551616,-0.0,"Infinity","-Infinity","NaN",1e+20]}',
  )
})

test('every number survives writing and reading', () => {
  const numbers = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.bigInt({ min: 2n ** 53n, max: 2n ** 200n }),
  )
  fc.assert(
    fc.property(numbers, (number) => {
      expect(parseJson(writeJson({ list: [number] })).list[0]).toBe(number)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('keeps __proto__ as a key', () => {
  const text = '{"__proto__":{"n":9007199254740993}}'
  expect(writeJson(parseJson(text))).toBe(text)
})

test.each(['1e999', '[-1E+400]', '1e-999', '[2.5e-324, 1e-324]', `0.${'0'.repeat(400)}1`])(
  'refuses %p, which no double holds',
  (text) => {
    expect(messagesIn(readJson(text))[0]).toMatch(/too (large|small) for a number/)
  },
)

test('takes zero and the smallest doubles however they are spelled', () => {
  expect(parseJson('[0e-999, 0.0, 5e-324, 1e-300]')).toEqual([0, 0, 5e-324, 1e-300])
})

test('refuses bad syntax with a sentence', () => {
  expect(messagesIn(readJson('{"a": }'))[0]).toStartWith('This is not valid JSON: ')
})

test('refuses nesting past the limit, and does not count brackets in text', () => {
  const limits = { ...DEFAULT_LIMITS, nesting: 2 }
  expect(valueIn(readJson('[["\\"[[[["], []]', limits))).toEqual([['"[[[['], []])
  expect(messagesIn(readJson('[[[1]]]', limits))).toEqual([
    'The JSON is nested deeper than the limit of 2 (TOOLCRIB_MAX_NESTING raises it).',
  ])
})
