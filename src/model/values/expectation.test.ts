import { expect, test } from 'bun:test'
import { findMismatches, isLoose } from './expectation'

const near = (value, tolerance = 0) => ({ kind: 'number', value, tolerance, unit: null })
const exact = (value) => ({ kind: 'exact', value })
const list = (...items) => ({ kind: 'list', items })
const fields = (entries) => ({ kind: 'fields', fields: new Map(Object.entries(entries)) })

test.each([
  ['a number on the edge of its tolerance', near(10, 0.5), 10.5],
  ['negative zero for zero', near(0), -0],
  ['a double for the same large integer', near(2n ** 60n), 2 ** 60],
  ['NaN where NaN is expected', exact('NaN'), 'NaN'],
  ['keys beyond those expected', fields({ a: fields({ b: near(1) }) }), { a: { b: 1, c: 2 }, d: 3 }],
])('matches %s', (_, expected, got) => {
  expect(findMismatches(expected, got)).toEqual([])
})

test.each([
  ['a number past its tolerance', near(10, 0.5), 10.51],
  ['NaN for a number', near(1, 1e300), 'NaN'],
  ['Infinity for a number', near(1e308, 1e308), 'Infinity'],
  ['the other infinity', exact('Infinity'), '-Infinity'],
  ['true for 1', near(1, 0.1), true],
  ['1 for true', exact(true), 1],
  ['null for 0', near(0, 0.1), null],
  ['text for a number', near(1, 0.1), '1'],
  ['the next large integer', near(2n ** 53n + 1n, 0.1), 2 ** 53],
  ['a longer list', list(near(1)), [1, 2]],
  ['a shorter list', list(near(1), near(2)), [1]],
  ['text for a list', list(exact('a')), 'a'],
  ['a list for an object', fields({}), []],
  ['a missing key for null', fields({ a: exact(null) }), {}],
  ['an inherited key', fields({ ['__proto__']: fields({}) }), {}],
])('does not match %s', (_, expected, got) => {
  expect(findMismatches(expected, got)).toHaveLength(1)
})

test('finds every mismatch, with its path', () => {
  const expected = fields({ bolts: list(fields({ d: near(1) }), fields({ d: near(2) })), ok: exact(true) })
  const found = findMismatches(expected, { bolts: [{ d: 1 }, { d: 3 }], ok: false })
  expect(found.map(({ path, got }) => [path, got])).toEqual([
    ['bolts[1].d', 3],
    ['ok', false],
  ])
})

test('a tolerance is loose when it is over a tenth of a value other than zero', () => {
  expect([near(0.5, 0.1), near(-0.5, 0.1)].map(isLoose)).toEqual([true, true])
  expect([near(1, 0.1), near(0.7, 0.07), near(0, 0.1)].map(isLoose)).toEqual([false, false, false])
})
