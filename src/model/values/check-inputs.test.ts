import { expect, test } from 'bun:test'
import { messagesIn, portOf, typeOf, valueIn } from '../types/parse-type.test-support'
import { checkInputs } from './check-inputs'

const check = (inputs, given, files = {}) =>
  checkInputs({ inputs, acceptsUnknownInputs: false }, given, files)
const mesh = portOf('mesh', 'File[med,step]')

test('converts, applies defaults, and leaves out what is omitted', () => {
  const inputs = [
    portOf('d', 'Length'),
    portOf('pitch', 'Length', { required: false, default: 0.0015 }),
    portOf('turns', 'Integer', { required: false, default: 3, defaultInCode: true }),
    portOf('oiled', 'Boolean', { required: false }),
    mesh,
  ]
  const given = Object.freeze({ d: '12 mm' })
  expect(valueIn(check(inputs, given, { mesh: { filename: 'Part.v2.STEP' } }))).toStrictEqual({
    d: 0.012,
    pitch: 0.0015,
  })
})

test('null means omitted, unless the type holds null', () => {
  const inputs = [
    portOf('a', 'Length', { required: false }),
    portOf('b', 'Length', { required: false, default: 1 }),
    portOf('c', 'Length', { required: false, default: 1, type: typeOf('Length', { nullable: true }) }),
    portOf('d', 'Object'),
  ]
  expect(valueIn(check(inputs, { a: null, b: null, c: null, d: null }))).toStrictEqual({
    b: 1,
    c: null,
    d: null,
  })
})

test('reports everything at once, and lists what is missing', () => {
  const result = check([portOf('diameter', 'Length'), portOf('force', 'Force'), mesh], {
    diameter: '12 kN',
    forse: 1,
  })
  expect(result.missing).toEqual(['force', 'mesh'])
  expect(messagesIn(result)).toEqual([
    'diameter needs a Length, but 12 kN is a Force.',
    'force is missing. It needs a Force.',
    'mesh is missing. It needs a .med or .step file.',
    'forse is not a known input. Did you mean "force"?',
  ])
})

test('passes unknown inputs untouched to a function that takes them', () => {
  expect(valueIn(checkInputs({ inputs: [], acceptsUnknownInputs: true }, { x: '1 mm' }, {}))).toEqual({
    x: '1 mm',
  })
})

test('keeps files and values to their own ports', () => {
  const file = { filename: 'part.stl' }
  expect(
    messagesIn(check([mesh, portOf('d', 'Length')], { d: 1 }, { mesh: file, d: file, mash: file })),
  ).toEqual([
    'mesh needs a .med or .step file, but got "part.stl".',
    'd needs a Length, but got a file.',
    'mash is not a known file input. Did you mean "mesh"?',
  ])
  expect(messagesIn(check([mesh], { mesh: '/tmp/a.med' }))).toEqual([
    'mesh needs a .med or .step file, but got the text "/tmp/a.med". Send it as a file, not as a value.',
  ])
})
