import { expect, test } from 'bun:test'
import { messagesIn, typeOf, valueIn } from '../types/parse-type.test-support'
import { checkValue } from './check-value'

const check = (value, expression, constraints) => checkValue(value, typeOf(expression, constraints), 'x')

// biome-ignore format: a table
test.each([
  ['Length', 0.1 + 0.2, 0.30000000000000004], ['Length', -0, -0], ['Float', Infinity, 'Infinity'], ['Stress', 'NaN', 'NaN'],
  ['Float', 2n ** 60n, 2 ** 60], ['Float', 10n ** 23n, 1e23], ['Integer', 2n ** 60n + 1n, 2n ** 60n + 1n],
  ['Numeric', 2n ** 60n + 1n, 2n ** 60n + 1n], ['Integer', 1e23, 10n ** 23n], ['Integer', 12n, 12], ['Integer', -0, 0],
  ['String', '12 mm', '12 mm'], ['Boolean', false, false], ['literal["8.8"]', 8.8, '8.8'], ['literal[1, 2]', '2', 2],
  ['Matrix', [[1, 2], [3, '4']], [[1, 2], [3, 4]]], ['dict[str, list[Length]]', { a: ['1 mm', 2] }, { a: [0.001, 2] }],
  ['Torsor', { moment: [0, '1 kNm', 0], force: ['2 kN', 0, 0] }, { F: [2000, 0, 0], M: [0, 1000, 0] }],
  ['Object', { a: [null, '12 mm', NaN] }, { a: [null, '12 mm', 'NaN'] }],
])('a %s takes %p', (expression, value, expected) => {
  expect(valueIn(check(value, expression))).toEqual(expected)
})

// biome-ignore format: a table
test.each([
  ['Length', null, 'x needs a Length, but got null.'],
  ['Float', true, 'x needs a number, but got true.'],
  ['Integer', true, 'x needs a whole number, but got true.'],
  ['Integer', 12.5, 'x needs a whole number, but got 12.5.'],
  ['Integer', Infinity, 'x needs a whole number, but got Infinity.'],
  ['Integer', 2 ** 53, 'may have lost digits'],
  ['Float', 2n ** 53n + 1n, '9007199254740993 has more digits than a Float holds'],
  ['Float', 10n ** 400n, 'beyond the range of numbers'],
  ['String', 8.8, 'x needs text, but got 8.8. Put it in quotes.'],
  ['Boolean', 'false', 'x needs true or false, but got the text "false".'],
  ['literal[fine, coarse]', 'corse', 'x needs "fine" or "coarse", but got the text "corse". Did you mean "coarse"?'],
  ['literal[M8, M10, M12]', 'm10', 'x needs one of "M8", "M10" or "M12", but got the text "m10". Did you mean "M10"?'],
  ['Force3', [1, 2], 'x needs a Force3 (a list of 3 numbers), but got a list of 2 items.'],
  ['Matrix', [[1, 2], [3]], 'x[1] needs 2 numbers like the first row, but has 1.'],
  ['Matrix', [1], 'x[0] needs a list of Float, but got 1.'],
  ['list[Length]', [1, '2 kN'], 'x[1] needs a Length, but 2 kN is a Force.'],
  ['dict[str, Float]', new Map([['a', 1]]), 'x needs a mapping of names to Float'],
  ['Object', [new Date(0)], 'x[0] needs a JSON value, but got a date.'],
  ['Torsor', { F: [0, 0, 0], force: [1, 1, 1], M: [0, 0, 0] }, 'x has both F and force. Give only one.'],
])('a %s refuses %p', (expression, value, message) => {
  expect(messagesIn(check(value, expression))).toEqual([expect.stringContaining(message)])
})

// biome-ignore format: a table
test.each([
  ['Length', { minimum: 0.01 }, '10 mm', '9 mm', 'x must be at least 0.01 m, but got 9 mm (0.009 m).'],
  ['Length', { unit: 'mm', exclusiveMinimum: 0 }, 1e-9, 0, 'x must be greater than 0 mm, but got 0 mm.'],
  ['Float', { maximum: 1 }, 1, 'Infinity', 'x must be at most 1, but got Infinity.'],
  ['Float', { minimum: 0 }, 'Infinity', 'NaN', 'x must be at least 0, but got NaN.'],
  ['Float', { exclusiveMaximum: 1 }, 0.5, 1, 'x must be less than 1, but got 1.'],
  ['Integer', { maximum: 2 ** 53 }, 2n ** 53n, 2n ** 53n + 1n, 'x must be at most 9007199254740992, but got 9007199254740993.'],
  ['String', { maxLength: 2 }, '🔩🔩', 'abc', 'x takes at most 2 characters, but has 3.'],
  ['String', { pattern: '^M\\d+$' }, 'M10', 'M', 'x must match the pattern ^M\\d+$, but got "M".'],
  ['list[Float]', { minItems: 1 }, [1], [], 'x needs at least 1 item, but has 0.'],
  ['Length', { nullable: true }, null, [], 'x needs a Length, but got a list of 0 items.'],
])('a %s is held to %j', (expression, constraints, good, bad, message) => {
  expect(check(good, expression, constraints).ok).toBe(true)
  expect(messagesIn(check(bad, expression, constraints))).toEqual([message])
})

test('reports all problems of a struct, each with its path', () => {
  expect(check([{ diamter: 1, n: 1.5 }], 'list[{diameter: Length, n: Integer}]').problems).toEqual([
    { path: 'x[0].diameter', message: 'x[0].diameter is missing. It needs a Length.' },
    { path: 'x[0].n', message: 'x[0].n needs a whole number, but got 1.5.' },
    { path: 'x[0].diamter', message: 'x[0].diamter is not a known field. Did you mean "diameter"?' },
  ])
})

test('an open struct keeps other fields', () => {
  expect(valueIn(check({ d: '1 mm', e: '1 mm' }, '{d: Length}', { open: true }))).toEqual({
    d: 0.001,
    e: '1 mm',
  })
})

test("treats the names of an object's machinery as plain keys", () => {
  const checked = valueIn(check(JSON.parse('{"__proto__": {"d": "1 mm"}}'), 'dict[str, {d: Length}]'))
  expect(JSON.stringify(checked)).toBe('{"__proto__":{"d":0.001}}')
  expect(messagesIn(check({}, '{constructor: Float}'))).toEqual([
    'x.constructor is missing. It needs a number.',
  ])
})

test('refuses a value that holds itself', () => {
  const endless = []
  endless.push(endless, endless)
  expect(messagesIn(check(endless, 'Object'))).toEqual(['x is nested more than 1000 deep, or holds itself.'])
})

test('takes a million numbers, and lists only the first problems among as many', () => {
  expect(valueIn(check(Array(1_000_000).fill(0.5), 'list[Length]'))).toHaveLength(1_000_000)
  const messages = messagesIn(check(Array(1_000_000).fill('?'), 'list[Length]'))
  expect(messages).toHaveLength(51)
  expect(messages.at(-1)).toBe('Only the first 50 problems are listed.')
})
