import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { parse, parseDocument, stringify } from 'yaml'
import { quoteBrackets } from './quote-brackets'
import { readYaml } from './yaml'

const repaired = (text) => parse(quoteBrackets(text))

test.each([
  'list[Torsor]',
  'File[step,iges]',
  'dict[str, list[Force]]',
  'literal["8.8", "10.9"]',
  "literal['a', 'b]']",
  'literal["a, b", "}", "# c", "d: e"]',
  'literal[-1, 2.5]',
  'list[{d: Length, p: list[Length]}]',
  'list [Force]',
  "Young's modulus [MPa] at 20 °C [approx.]",
])('%s is one text inside a flow map', (text) => {
  expect(repaired(`x: { type: ${text} }`)).toEqual({ x: { type: text } })
  expect(repaired(`x: {type: ${text}, n: [1]} # c[1]`)).toEqual({ x: { type: text, n: [1] } })
})

test('the fields of a struct are repaired at any depth', () => {
  expect(repaired('x: { type: { a: list[Force], b: { c: File[csv] } } }').x.type).toEqual({
    a: 'list[Force]',
    b: { c: 'File[csv]' },
  })
})

test('a repair over several lines moves nothing after it', () => {
  const text = 'x: {\n  type: literal["a", # first\n    "b"\n  ], label: L,\n  n: 1\n}\ny: 2\n'
  expect(repaired(text)).toEqual({ x: { type: 'literal["a", "b" ]', label: 'L', n: 1 }, y: 2 })
  const { entries } = readYaml(quoteBrackets(text)).root
  const inner = entries.get('x').node.entries
  expect([inner.get('label').line, inner.get('n').line, entries.get('y').line]).toEqual([4, 5, 7])
})

test.each([
  'a: "{ type: list[X] }"',
  "a: '{ type: list[X] }'",
  '# { type: list[X] }\na: 1',
  'a: |\n  { type: list[X] }\n  more\nb: [1]',
  'a: >-\n  { type: list[X] }\n',
  'a: the set {x[0], y[1]}',
  'a: text that goes on\n  {x[0], y}',
  'a: { default: [1, [2]], "b":[3] }',
  'a: &list [1]\nb: !!seq [2]',
])('%j is left alone', (text) => {
  expect(quoteBrackets(text)).toBe(text)
})

test('a bracket that never closes is refused on its own line', () => {
  const { problems } = readYaml(
    quoteBrackets('a: { type: list[X] }\nb: { type: list[X }\nc: { type: list[X] }\n'),
  )
  expect(problems[0].line).toBe(2)
})

const awkward = fc.string({ unit: fc.constantFrom(...'ab []{},:#"\'\n|-') })

test('valid YAML never changes', () => {
  const value = fc.dictionary(awkward, fc.oneof(awkward, fc.array(awkward), fc.dictionary(awkward, awkward)))
  fc.assert(
    fc.property(value, fc.constantFrom('flow', 'block'), (data, collectionStyle) => {
      const text = stringify(data, { collectionStyle, lineWidth: 30 })
      // The library can write a lone dash within brackets, which it cannot read.
      fc.pre(parseDocument(text).errors.length === 0)
      expect(quoteBrackets(text)).toBe(text)
    }),
    { seed: 2, numRuns: 300 },
  )
})

test('any text keeps its number of lines', () => {
  fc.assert(
    fc.property(awkward, awkward, (inside, after) => {
      const text = `x: { type: a[${inside}]${after}`
      expect(quoteBrackets(text).split('\n')).toHaveLength(text.split('\n').length)
    }),
    { seed: 3, numRuns: 500 },
  )
})
