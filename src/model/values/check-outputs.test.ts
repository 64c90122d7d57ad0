import { expect, test } from 'bun:test'
import { messagesIn, portOf, typeOf, valueIn } from '../types/parse-type.test-support'
import { checkOutputs } from './check-outputs'

const check = (ports, outputs, fileNames = []) =>
  checkOutputs({ outputs: ports, outputsEnforced: true }, outputs, fileNames)

test('keeps every number and extra key as it is', () => {
  const ports = [
    portOf('safety', 'Float'),
    portOf('big', 'Float'),
    portOf('bolt', '{d: Length}'),
    portOf('margin', 'Float', { type: typeOf('Float', { minimum: 0 }) }),
  ]
  const outputs = {
    note: 'x',
    safety: 'Infinity',
    big: 2n ** 53n + 1n,
    bolt: { d: 1, more: null },
    margin: -1,
  }
  expect(valueIn(check(ports, outputs))).toStrictEqual({ outputs, files: {} })
})

test('fails what is missing or of the wrong type, and converts no text', () => {
  const ports = [
    portOf('d', 'Length'),
    portOf('n', 'Integer'),
    portOf('stress', 'Stress'),
    portOf('g', 'literal["8.8"]'),
  ]
  expect(messagesIn(check(ports, { d: '12 mm', n: null, Stress: 1, g: 8.8 }))).toEqual([
    'The output d needs a Length, but got the text "12 mm".',
    'The output n needs a whole number, but got null.',
    'The output stress is missing. It needs a Stress. The function returned "Stress": is that meant for it?',
    'The output g needs "8.8", but got 8.8.',
  ])
})

test('lets outputs that are only a hint differ', () => {
  const fn = { outputs: [portOf('d', 'Length'), portOf('plot', 'File')], outputsEnforced: false }
  expect(valueIn(checkOutputs(fn, { d: 'x' }, []))).toEqual({ outputs: { d: 'x' }, files: {} })
})

test('finds the file of each port', () => {
  const ports = [
    portOf('note', 'File[pdf]'),
    portOf('raw', 'File'),
    portOf('plot', 'File', { required: false }),
  ]
  const { files } = valueIn(check(ports, {}, ['note.aux', 'note.PDF', 'notes.pdf', 'raw']))
  expect(files).toEqual({ note: 'note.PDF', raw: 'raw' })
})

test.each([
  [
    [],
    'The output note is missing. Write a .pdf or .md file to out/files/note.pdf. A Python handler may also return its Path.',
  ],
  [['note.txt'], 'The output note needs a .pdf or .md file, but got "note.txt".'],
  [
    ['note.md', 'note.pdf'],
    'The output note needs one file, but got "note.md" and "note.pdf". Put the others in out/artifacts/.',
  ],
])('fails a file port given %j', (fileNames, message) => {
  expect(messagesIn(check([portOf('note', 'File[pdf,md]')], {}, fileNames))).toEqual([message])
})

test('holds an output to the shape of its widget', () => {
  const ports = [portOf('curve', 'Object', { widget: { kind: 'chart_line', options: {} } })]
  expect(messagesIn(check(ports, { curve: { x: [1] } }))).toEqual([
    'The output curve.series is missing. It needs a list.',
  ])
})

test("gives a number that came in another unit in its port's", () => {
  const ports = [
    portOf('load', 'Force', {
      type: { kind: 'number', name: 'Float', unit: 'N' },
      widget: { kind: 'number', options: {} },
    }),
  ]
  const inUnit = (unit) => check(ports, { load: 1.5, _display: { load: { unit, precision: 0 } } })
  expect(valueIn(inUnit('kN')).outputs).toEqual({ load: 1500, _display: { load: { precision: 0 } } })
  expect(messagesIn(inUnit('kg'))).toEqual([
    'The output load is declared in "N". "kg" cannot be converted to "N".',
  ])
})
