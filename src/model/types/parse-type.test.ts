import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { DEFAULT_LIMITS } from '../limits'
import { TYPE_CATALOG } from './catalog'
import { formatType, typeExpression } from './format-type'
import { parseType } from './parse-type'
import { messagesIn, typeOf, valueIn } from './parse-type.test-support'
import { containsObject } from './walk-type'

test('every name of the catalog is a type', () => {
  const names = TYPE_CATALOG.map(({ name }) => name)
  expect(names).toHaveLength(29)
  expect(names.map((name) => formatType(typeOf(name)))).toEqual(names)
})

test('reads a literal: quoted members are text, bare ones numbers where they look so', () => {
  expect(typeOf(`literal["8.8", '10.9', 12.9, -2, 1e3, M10, hot rolled, 007, "a,]b", M10]`).members).toEqual([
    ...['8.8', '10.9', 12.9, -2, 1000],
    ...['M10', 'hot rolled', '007', 'a,]b'],
  ])
})

test('reads extensions in any letter case', () => {
  expect(typeOf('File[ STEP, iges,step ]')).toEqual({ kind: 'file', extensions: ['step', 'iges'] })
})

test('reads a struct from text, JSON text or an object', () => {
  const object = { d: 'Length', nut: { sizes: 'list[Integer]' } }
  for (const form of [object, JSON.stringify(object), '{ d : Length,\n nut: {sizes: list[ Integer ]}, }']) {
    expect(typeExpression(typeOf(form))).toEqual(object)
  }
  expect(formatType(typeOf(object))).toBe('{d: Length, nut: {sizes: list[Integer]}}')
})

test.each([
  ['Lenght', '"Lenght" is not a known type. Did you mean "Length"?'],
  ['str', '"str" is not a known type. Did you mean "String"?'],
  ['List[Force]', '"List" is not a known type. Did you mean "list"?'],
  ['constructor', '"constructor" is not a known type.'],
  ['', 'expected a type name at the end'],
  ['list', 'a list names the type of its items'],
  ['list[Force', 'The type "list[Force" cannot be read: expected "]" at the end.'],
  ['Force[3]', 'expected nothing more at "[3]"'],
  ['dict[int, Force]', 'the keys of a dict are always str'],
  ['literal[]', 'A literal lists its choices'],
  ['literal["a]', 'expected a choice'],
  ['literal[9007199254740993]', 'too large for a choice'],
  ['File[.csv]', '".csv" is not an extension'],
  ['File[]', 'allows no file'],
  ['list[File]', 'A File cannot be inside a list, dict or struct'],
  [{ mesh: 'File[med]' }, 'A File cannot be inside a list, dict or struct'],
  ['{a: Force, a: Force}', 'The field "a" appears twice.'],
  [{}, 'A struct needs at least one field'],
  [null, 'A type is text'],
  [['Force'], 'A type is text'],
])('refuses %j', (expression, message) => {
  expect(messagesIn(parseType(expression))).toEqual([expect.stringContaining(message)])
})

test('reports every wrong field with its path', () => {
  const { problems } = parseType({ a: 'Lenght', b: { c: 3, d: '{e: List[Force], f: list[Mas]}' } })
  expect(problems.map(({ path }) => path)).toEqual(['a', 'b.c', 'b.d.e', 'b.d.f'])
})

test('refuses nesting past the limit', () => {
  const nested = (depth) => `${'list['.repeat(depth)}Float${']'.repeat(depth)}`
  const endless = {}
  endless.next = endless
  expect(parseType(nested(64)).ok).toBe(true)
  expect(parseType(nested(65), { ...DEFAULT_LIMITS, nesting: 65 }).ok).toBe(true)
  for (const expression of [nested(65), nested(100_000), endless]) {
    expect(messagesIn(parseType(expression))).toEqual([expect.stringContaining('TOOLCRIB_MAX_NESTING')])
  }
})

test('finds Object at any depth', () => {
  expect(containsObject(typeOf('list[{a: Force, b: dict[str, Object]}]'))).toBe(true)
  expect(containsObject(typeOf('list[Torsor]'))).toBe(false)
})

test('reads back whatever it formats', () => {
  const { type } = fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 3 },
      fc
        .constantFrom('Length', 'Integer', 'String', 'Torsor', 'Matrix', 'Object')
        .map((name) => typeOf(name)),
      fc
        .uniqueArray(fc.oneof(fc.string(), fc.integer(), fc.constantFrom(8.8, 1e21, 1e20)), { minLength: 1 })
        .map((members) => ({ kind: 'literal', members })),
      fc.record({ kind: fc.constantFrom('list', 'dict'), item: tie('type') }),
      fc
        .uniqueArray(
          fc.record({ name: fc.string({ minLength: 1 }), type: tie('type'), required: fc.constant(true) }),
          {
            minLength: 1,
            maxLength: 3,
            selector: ({ name }) => name,
          },
        )
        .map((fields) => ({ kind: 'struct', fields })),
    ),
  }))
  fc.assert(
    fc.property(type, (original) => {
      expect(valueIn(parseType(formatType(original)))).toEqual(original)
    }),
    { seed: 1, numRuns: 300 },
  )
})
