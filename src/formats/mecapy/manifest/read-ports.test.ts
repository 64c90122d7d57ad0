import { expect, test } from 'bun:test'
import { manifestWith, read } from './manifest.test-support'

const readBlock = (side, ports, pkg = '') => read(manifestWith({ pkg, fn: `${side}: { ${ports} }` }))

function input(text, pkg = '') {
  const { manifest, said } = readBlock('inputs', text, pkg)
  expect(said).toEqual([])
  return manifest.functions[0].declared.inputs[0]
}

test('a port may be only its type', () => {
  expect(input('épaisseur: Length')).toEqual({
    name: 'épaisseur',
    type: { kind: 'number', name: 'Length' },
    required: true,
    requiredStated: false,
  })
})

test('a port keeps its label, description and stated need', () => {
  expect(input('d: { type: Length, label: Ø, description: Outer [mm], required: no }')).toMatchObject({
    label: 'Ø',
    description: 'Outer [mm]',
    required: false,
    requiredStated: true,
  })
})

test("a port's unit comes before the package's, which reaches into lists and structs", () => {
  const units = 'units: { Length: mm }'
  expect(input('d: { type: Length, unit: in }', units).type.unit).toBe('in')
  expect(input('b: { type: { d: list[Length] } }', units).type.fields[0].type.item.unit).toBe('mm')
})

test.each([
  ['type: Length, default: 12 mm', 0.012],
  ['type: Length, unit: mm, default: 0.3 m', 300],
  ['type: Length, unit: mm, default: 0.1', 0.1],
  ['type: Stress, default: 210e9', 210_000_000_000],
  ['type: Float, default: .inf', 'Infinity'],
  ['type: Integer, default: 9007199254740993', 9007199254740993n],
  ['type: Integer, default: 0', 0],
  ['type: String, default: 8.80', '8.80'],
  ['type: String, default: 007', '007'],
  ['type: String, default: no', 'no'],
  ['type: String, default: ""', ''],
  ['type: Boolean, default: no', false],
  ['type: literal["8.8", "10.9"], default: 8.8', '8.8'],
  ['type: literal[8.8, 10.9], default: 8.8', 8.8],
  ['type: list[String], default: [1.10, a]', ['1.10', 'a']],
  ['type: { d: Length, g: String }, default: { d: 12 mm, g: 8.8 }', { d: 0.012, g: '8.8' }],
])('{ %s } has the default %p', (text, value) => {
  const port = input(`x: { ${text} }`)
  expect([port.default, port.required]).toEqual([value, false])
})

test('a default of null makes an input optional', () => {
  const port = input('x: { type: Float, default: null }')
  expect([port.default, port.required]).toEqual([undefined, false])
})

test('words after a comma stay in the description', () => {
  const { manifest, said } = readBlock('inputs', 'd: { description: Diameter, in mm, type: Length }')
  expect(manifest.functions[0].declared.inputs[0].description).toBe('Diameter, in mm')
  expect(said).toEqual([
    'mecapy.yml:5: Inside { }, a comma ends the description of "d". Write "Diameter, in mm".',
  ])
})

test('an unknown key is a warning with the nearest name', () => {
  expect(readBlock('inputs', 'd: { type: Length, requird: false }')).toMatchObject({
    failed: false,
    said: [expect.stringContaining('Did you mean "required"?')],
  })
})

test.each([
  ['inputs', 'd: Lenght', 'Length'],
  ['inputs', 'd: { description: D }', 'has no type'],
  ['inputs', 'd: ', 'has no type'],
  ['inputs', 'bolt: { d: Length, p: Length }', '"bolt: { type: { d: …, p: … } }"'],
  ['inputs', 'd: { type: Length, unit: kN }', 'kN'],
  ['inputs', 'd: { type: Length, default: 12 kN }', 'Force'],
  ['inputs', 'n: { type: Integer, default: 1.5 }', 'The default of "n"'],
  ['inputs', 'f: { type: File, default: a.csv }', 'cannot have a default'],
  ['inputs', 'a.b: Float', 'name of a port'],
  ['inputs', 'a/b: Float', 'name of a port'],
  ['inputs', '__proto__: Float', 'name of a port'],
  ['outputs', 'x: { type: Float, required: false }', 'only file outputs'],
  ['outputs', 'x: Object', 'Object'],
  ['outputs', 'x: { type: { a: list[Object] } }', 'Object'],
  ['outputs', '_artifacts: Float', 'reserved'],
])('%s: { %s } is refused', (side, text, words) => {
  const { manifest, said } = readBlock(side, text)
  expect(said[0]).toStartWith('mecapy.yml:5: ')
  expect(said[0]).toContain(words)
  expect(manifest.functions[0].declared).toBeNull()
})

test.each(['x: { type: File[pdf], required: false }', 'x: { type: Object, widget: chart_line }'])(
  'the output %s is allowed',
  (text) => {
    expect(readBlock('outputs', text).failed).toBe(false)
  },
)

test('a wrong package unit is reported once, and not again at each port', () => {
  const { said, failed } = readBlock('inputs', 'a: Length, b: Length', 'units: { Length: kN }')
  expect(failed).toBe(true)
  expect(said).toEqual([expect.stringMatching(/^mecapy.yml:2: .*kN/)])
})
