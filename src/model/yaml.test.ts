import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { DEFAULT_LIMITS } from './limits'
import { readYaml, yamlValue } from './yaml'

const read = (text) => {
  const { root, problems } = readYaml(text)
  expect(problems).toEqual([])
  return yamlValue(root)
}

test('JSON reads as it does in JSON.parse', () => {
  const leaf = fc.oneof(
    fc.integer(),
    fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
    fc.string(),
    fc.boolean(),
  )
  const key = fc.string().filter((text) => text !== '<<')
  fc.assert(
    fc.property(fc.dictionary(key, fc.oneof(leaf, fc.array(leaf), fc.dictionary(key, leaf))), (value) => {
      const text = JSON.stringify(value, null, 2)
      expect(read(text)).toEqual(JSON.parse(text))
    }),
    { seed: 1 },
  )
})

test('numbers stay exact, and remember how they were written', () => {
  expect(read('[9007199254740993, 0.1, .inf, -.inf, .nan]')).toEqual([
    9007199254740993n,
    0.1,
    'Infinity',
    '-Infinity',
    'NaN',
  ])
  expect(readYaml('3.10').root).toMatchObject({ value: 3.1, text: '3.10' })
  expect(readYaml('a: 1e999').problems).toEqual([{ line: 1, message: '1e999 is too large for a number.' }])
})

test('numbers are those of YAML 1.2, and its older spellings stay text for a port to refuse', () => {
  expect(read('[1e3, 010, 0o10, 0x10, 1_000, 1:30, no]')).toEqual([1000, 10, 8, 16, '1_000', '1:30', 'no'])
})

test.each([
  '[1,000, 2,000]',
  '[1,000]',
  '[1,5, 2,5]',
  '[1,250.5, 3,500]',
  '[12,5 mm]',
  '[-0,5 kN, 2 kN]',
  '{ default: 1,5 }',
  '{ d: 12,5 mm, n: 1 }',
])('%s is refused, as its comma would split a number', (text) => {
  expect(readYaml(`# note\na: ${text}`).problems).toEqual([
    { line: 2, message: expect.stringContaining('may be one number or two') },
  ])
})

test('a list without spaces is still a list', () => {
  expect(
    read('[[1,5], [8,10, 12], [0,0,-9.81], [0.5,100], [1,2e3], [M8,10], ["1",5], {a: 1,b: 2}, {1: 2,3: 4}]'),
  ).toEqual([
    [1, 5],
    [8, 10, 12],
    [0, 0, -9.81],
    [0.5, 100],
    [1, 2000],
    ['M8', 10],
    ['1', 5],
    { a: 1, b: 2 },
    { 1: 2, 3: 4 },
  ])
})

test('keys are text, whatever they look like', () => {
  const value = read('{ 1.10: a, true: b, __proto__: { polluted: 1 } }')
  expect(Object.keys(value)).toEqual(['1.10', 'true', '__proto__'])
  expect(value.polluted).toBeUndefined()
})

test('an entry has the line of its key', () => {
  const outer = readYaml('# note\n\na:\n  b: 1\n\n  c:\n    - x\n').root.entries.get('a')
  expect([outer.line, outer.node.entries.get('c').line]).toEqual([3, 6])
})

test('own keys win over merged ones, wherever the merge stands', () => {
  expect(read('a: &a { x: 1, y: 2 }\nb: { x: 3, <<: *a }\nc: { <<: [*a], y: 4 }')).toEqual({
    a: { x: 1, y: 2 },
    b: { x: 3, y: 2 },
    c: { x: 1, y: 4 },
  })
})

test('a repeated key names both lines, and the rest is still read', () => {
  const { root, problems } = readYaml('a: 1\nb: 2\na: 3')
  expect(problems).toEqual([{ line: 3, message: '"a" is already given on line 1. Remove or rename one.' }])
  expect(yamlValue(root)).toEqual({ a: 1, b: 2 })
})

test.each([
  ['a:\n\tb: 1', 2, 'Indent with spaces'],
  ['a: 1\nb: Load: axial', 2, 'in quotes'],
  ['a:\n  b: { c: 1\n\n  # note\n  d: 2\n', 2, 'the { here is never closed'],
  ['a: 1\nb: "1\nc: 2\nd: 3\n', 2, 'the " here is never closed'],
  ['a:\n  b: { c: x[y, d: 1 }\ne: 1\nf: 2\n', 2, 'Close every bracket'],
  ['a:\n\u00a0\u00a0b: 1\n  c: 2', 2, 'no-break spaces'],
  ['a:\u00a01\nb: 2', 1, 'no-break spaces'],
  ['```yaml\na: 1\n```', 1, 'Markdown'],
  ['a: 1\n---\nb: 2', 2, 'second document'],
  ['a: 1\nb: *nowhere', 2, '*nowhere'],
  ['a: &a\n  b: *a', 2, 'finished &a'],
])('%j is refused with its line', (text, line, words) => {
  expect(readYaml(text)).toEqual({
    root: null,
    problems: [{ line, message: expect.stringContaining(words) }],
  })
})

test('faults that harm only their own line come together', () => {
  expect(readYaml('a: x: y\nb: 1\nc: { d: x: y }\ne: @f').problems.map(({ line }) => line)).toEqual([1, 3, 4])
})

test('aliases that multiply are refused by the name of the limit', () => {
  const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`)
  const { root, problems } = readYaml(['a0: &a0 x', ...levels].join('\n'))
  expect(root).toBeNull()
  expect(problems[0].message).toContain('TOOLCRIB_MAX_MANIFEST_MB')
})

test('one anchor may be used a thousand times', () => {
  expect(read(`a: &a { type: Length }\nb: [${'*a, '.repeat(1000)}]`).b).toHaveLength(1000)
})

test('the parser stops at the first line that is far too deep, whatever follows', () => {
  for (const deep of ['['.repeat(100), '- '.repeat(100)]) {
    const { problems } = readYaml(`# deep\n${deep}\n${']'.repeat(500_000)}`)
    expect(problems).toEqual([{ line: 2, message: expect.stringContaining('TOOLCRIB_MAX_NESTING') }])
  }
  expect(readYaml(`${'- '.repeat(64)}1`).problems).toEqual([])
  expect(readYaml(`${'{a: '.repeat(64)}1${'}'.repeat(64)}`).problems).toEqual([])
  for (const stray of '],') expect(readYaml(`[${stray.repeat(1_000_000)}`).problems).toHaveLength(1)
})

test('nesting is bounded, also where aliases build it', () => {
  const refusal = (text, nesting) => readYaml(text, { ...DEFAULT_LIMITS, nesting }).problems[0]?.message
  expect(refusal('[[[1]]]', 3)).toBeUndefined()
  expect(refusal('[[[[1]]]]', 3)).toContain('TOOLCRIB_MAX_NESTING')
  expect(refusal('a: &a [[1]]\nb: *a', 3)).toBeUndefined()
  expect(refusal('a: &a [[1]]\nb: [*a]', 3)).toContain('TOOLCRIB_MAX_NESTING')
  expect(refusal(`${'['.repeat(50_000)}${']'.repeat(50_000)}`, 64)).toContain('TOOLCRIB_MAX_NESTING')
})
