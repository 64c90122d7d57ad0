import { expect, test } from 'bun:test'
import { parseType } from '../../model/types/parse-type'
import type { Port, PortType } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import { EMPTY_FORM, readForm } from './read-form'
import { restoreForm } from './restore-form'

function typeOf(expression: string): PortType {
  const parsed = parseType(expression)
  if (!parsed.ok) throw new Error(expression)
  return parsed.value
}

const specOf = (type: PortType, more: Partial<Port> = {}) => ({
  inputs: [{ name: 'x', type, required: false, ...more }],
  acceptsUnknownInputs: true,
})

const NULLABLE: PortType = { kind: 'number', name: 'Float', nullable: true }
const ALL_OPTIONAL: PortType = { kind: 'struct', fields: [{ name: 'a', type: NULLABLE, required: false }] }

test.each<[string, PortType, Values, Values]>([
  ['an empty list', typeOf('list[Force]'), { x: [] }, { x: [] }],
  ['an empty dict', typeOf('dict[str, Force]'), { x: {} }, { x: {} }],
  ['an empty struct', ALL_OPTIONAL, { x: {} }, { x: {} }],
  ['an empty matrix', typeOf('Matrix'), { x: [] }, { x: [] }],
  ['empty text', typeOf('list[String]'), { x: ['', 'a'] }, { x: ['', 'a'] }],
  ['an empty name', typeOf('dict[str, Boolean]'), { x: { '': true } }, { x: { '': true } }],
  ['null', NULLABLE, { x: null }, { x: null }],
  ['a list of null', { kind: 'list', item: NULLABLE }, { x: [null] }, { x: [null] }],
  ['an infinity', typeOf('Force'), { x: '-Infinity' }, { x: '-Infinity' }],
  ['inputs that no port names', NULLABLE, { constructor: [1] }, { constructor: [1] }],
  [
    "a torsor's other spelling",
    typeOf('Torsor'),
    { x: { force: [1, 2, 3], moment: [4, 5, 6] } },
    { x: { F: [1, 2, 3], M: [4, 5, 6] } },
  ],
])('a job that was given %s is restored to the same inputs', (_, type, given_inputs, inputs) => {
  const spec = specOf(type)
  const { problems, meaning } = readForm(spec, restoreForm(spec, { given_inputs, inputs, input_files: {} }))
  expect([problems, JSON.parse(meaning)[0]]).toEqual([[], inputs])
})

test('an untouched form sends nothing for optional ports, however they nest', () => {
  for (const expression of [
    'list[Torsor]',
    'dict[str, {a: Boolean}]',
    '{a: {b: list[Force]}}',
    'Matrix',
    'Object',
  ]) {
    const { payload, problems } = readForm(specOf(typeOf(expression)), EMPTY_FORM)
    expect([payload, problems]).toEqual([{}, []])
  }
})

test('each missing field of a needed struct has its own problem', () => {
  const { problems } = readForm(specOf(typeOf('Torsor'), { required: true }), EMPTY_FORM)
  expect(problems.map(({ path }) => path)).toEqual(['x.F', 'x.M'])
})

test('a name that a dict has twice is refused', () => {
  const fields = new Map([
    [
      'x',
      [
        { key: 'a', value: true },
        { key: 'a', value: false },
      ],
    ],
  ])
  expect(readForm(specOf(typeOf('dict[str, Boolean]')), { fields }).problems).toEqual([
    { path: 'x', message: 'x has the name "a" twice. Rename or remove one.' },
  ])
})
