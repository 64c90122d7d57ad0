import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { writeJson } from '../json'
import { messagesIn, portOf, valueIn } from '../types/parse-type.test-support'
import { readArguments } from './read-argument'

function read(expression, assignments, base) {
  const split = Object.entries(assignments).map(([path, text]) => ({ path, text }))
  return readArguments(split, [portOf('x', expression)], base)
}

// biome-ignore format: a table
test.each([
  ['Length', '0.012', 0.012], ['Length', '12 mm', '12 mm'], ['Length', '1,250', '1,250'], ['Length', '1e999', '1e999'],
  ['Length', 'null', null], ['Integer', '9007199254740993', 9007199254740993n], ['Integer', '1.5', '1.5'],
  ['String', '8.8', '8.8'], ['String', '[null', '[null'], ['String', '', ''], ['literal["8.8"]', '8.8', '8.8'],
  ['literal["8.8"]', '8.80', '8.80'], ['literal[8, 10]', '10.0', 10], ['Boolean', 'True', true], ['Boolean', 'no', false],
  ['Boolean', 'maybe', 'maybe'], ['list[Force]', '[1,2e3,2.5E-1]', [1, 2000, 0.25]], ['list[Force]', '[]', []],
  ['list[Force]', '[1 kN,2 kN, "2,5 kN"]', ['1 kN', '2 kN', '2,5 kN']], ['list[Area]', '[1 mm2,2 mm2]', ['1 mm2', '2 mm2']],
  ['list[String]', '[8.8,10.90, true]', ['8.8', '10.90', 'true']], ['Matrix', '[[1,2],[3,4]]', [[1, 2], [3, 4]]],
  ['{d: Length, grade: String}', '{d:12 mm,grade:8.8}', { d: '12 mm', grade: '8.8' }],
  ['Object', '{"a": [1, null, true, "2"]}', { a: [1, null, true, '2'] }], ['Object', 'steel', 'steel'],
])('reads a %s from %p', (expression, text, expected) => {
  expect(valueIn(read(expression, { x: text }))).toEqual({ x: expected })
})

test('reaches into structs on top of a base, which it leaves unchanged', () => {
  const base = { x: { d: 1, load: { force: [1, 1, 1], moment: [2, 2, 2] } } }
  const before = structuredClone(base)
  const result = read(
    '{d: Length, grade: String, load: Torsor}',
    { 'x.grade': '8.8', 'x.load.F': '[0,0,5]' },
    base,
  )
  expect(valueIn(result)).toEqual({ x: { d: 1, grade: '8.8', load: { F: [0, 0, 5], moment: [2, 2, 2] } } })
  expect(base).toEqual(before)
})

test('passes unknown names on as plain keys', () => {
  expect(writeJson(valueIn(read('Float', { other: '2', '__proto__.a': 'b' })))).toBe(
    '{"other":2,"__proto__":{"a":"b"}}',
  )
})

test.each([
  ['list[Force]', { x: '[1,2' }, 'x cannot be read: expected "," or "]" at the end.'],
  ['list[Length]', { x: '[1,5 mm]' }, 'may be a decimal mark'],
  ['list[Length]', { x: '[0.5,1,5 mm]' }, 'may be a decimal mark'],
  ['list[Length]', { x: '[1,5, 2,5]' }, 'may be a decimal mark'],
  ['list[Force]', { x: '[1,000,2,000]' }, 'group thousands'],
  ['list[Force]', { x: '[100 200 300]' }, 'put commas between items'],
  ['Length', { 'x.d': '1' }, 'x has no fields'],
  ['Length', { '': '1' }, 'a name is missing'],
  ['File', { x: 'part.med' }, 'put @ before its path'],
  ['Torsor', { 'x.F': '[1,2,3]', 'x.force': '[4,5,6]' }, 'x.force cannot be read: it is given twice.'],
  ['Object', { x: '{a: 1, a: 2}' }, '"a" is given twice'],
  ['Object', { x: '['.repeat(100_000) }, 'TOOLCRIB_MAX_NESTING'],
])('refuses a %s (case %#)', (expression, assignments, message) => {
  expect(messagesIn(read(expression, assignments))).toEqual([expect.stringContaining(message)])
})

test('keeps the sign of -0.0, as the API does', () => {
  expect(valueIn(read('Object', { x: '[-0.0, 0.0]' })).x).toEqual([-0, 0])
})

test('reads any JSON as JSON', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.constant('a "1,5 mm" b'))), (value) => {
      const text = writeJson(value)
      expect(writeJson(valueIn(read('Object', { x: text })).x)).toBe(text)
    }),
    { seed: 1, numRuns: 300 },
  )
})
