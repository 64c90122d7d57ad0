import { expect, test } from 'bun:test'
import type { NumberType, Port, PortType } from '../types/port-type'
import { viewColumn } from '../widgets/outputs/table-cells'
import { distinctName, safeName } from './file-names'
import { formatsOf } from './output-formats'
import { outputRows, richOutput } from './output-table'

const MM: NumberType = { kind: 'number', name: 'Length', unit: 'mm' }
const FORCE: NumberType = { kind: 'number', name: 'Force' }
const field = (name: string, type: PortType): Port => ({ name, type, required: true })
const struct = (...fields: Port[]): PortType => ({ kind: 'struct', fields })
const list = (item: PortType): PortType => ({ kind: 'list', item })
const shown = (kind: string, options = {}): Port => ({
  ...field('out', { kind: 'object' }),
  widget: { kind, options },
})

test.each<[string, PortType | undefined, unknown, unknown[][]]>([
  ['a number', MM, 0.1 + 0.2, [['out (mm)'], [0.30000000000000004]]],
  ['a list', list(FORCE), [1, -2], [['out (N)'], [1], [-2]]],
  ['an empty list', list(FORCE), [], [['out']]],
  [
    'a matrix',
    { kind: 'matrix', item: MM },
    [
      [1, 2],
      [3, 4],
    ],
    [
      ['1 (mm)', '2 (mm)'],
      [1, 2],
      [3, 4],
    ],
  ],
  [
    'a vector',
    { kind: 'vector', name: 'Force3', item: FORCE },
    [1, 2, 3],
    [
      ['x (N)', 'y (N)', 'z (N)'],
      [1, 2, 3],
    ],
  ],
  [
    'nested structs, with a field that some leave out',
    list(struct(field('bolt', struct(field('d', MM))), field('F', FORCE))),
    [{ bolt: { d: 8 } }, { bolt: { d: 10 }, F: 2n ** 70n }],
    [
      ['bolt.d (mm)', 'F (N)'],
      [8, null],
      [10, 2n ** 70n],
    ],
  ],
  [
    'lists side by side',
    struct(field('x', list(MM)), field('F', list(FORCE))),
    { x: [1, 2], F: [5] },
    [
      ['x (mm)', 'F (N)'],
      [1, 5],
      [2, null],
    ],
  ],
  [
    'names that collide',
    undefined,
    { 'a.b': 1, a: { b: 2 }, constructor: [3] },
    [
      ['a.b', 'a.b #2', 'constructor'],
      [1, 2, '[3]'],
    ],
  ],
])('%s as a table', (_, type, value, rows) => {
  expect(outputRows('out', value as never, type && field('out', type))).toEqual(rows as never)
})

test("a number's precision is for the eye, and is not exported", () => {
  const port = shown('number', { unit: 'MPa', precision: 1 })
  expect(outputRows('out', { value: 172.44449 }, port)).toEqual([['out (MPa)'], [172.44449]])
})

test("a port's default format counts where it suits", () => {
  const chart = { x: [1], series: [{ name: 'a', y: [2] }] }
  expect(formatsOf(chart, shown('chart_line'))[0]).toBe('png')
  expect(formatsOf(chart, shown('chart_line', { default_export_format: 'XLSX' }))[0]).toBe('xlsx')
  expect(formatsOf('a', shown('text', { default_export_format: 'png' }))).toEqual(['json', 'csv', 'xlsx'])
})

test('names stay inside their folder, and apart', () => {
  expect(['..', 'a/b:c', 'x.', ''].map(safeName)).toEqual(['__', 'a_b_c', 'x_', '_'])
  expect(safeName(`${'é'.repeat(300)}.xlsx`)).toMatch(/^é{48}~é{6}\.xlsx$/)
  const taken = new Set<string>()
  expect(['a.b/c', 'A.B/C', 'a.csv', 'a.csv'].map((name) => distinctName(name, taken))).toEqual([
    'a.b/c',
    'A.B/C (2)',
    'a.csv',
    'a (2).csv',
  ])
})

test('a share is not headed %, and a number in % is not shown as a share', () => {
  const share = {
    ...shown('number', { format: 'percent', unit: '%' }),
    type: { kind: 'number', name: 'Float' },
  }
  expect(outputRows('out', 0.25, share)).toEqual([['out'], [0.25]])
  const columns = [{ key: 'rate', type: 'percent', unit: '% p.a.' }]
  const rows = [{ rate: 0.25 }]
  expect(outputRows('out', { columns, rows }, shown('table'))).toEqual([['rate (p.a.)'], [0.25]])
  const inPercent = list(struct(field('rate', { kind: 'number', name: 'Float', unit: '%' })))
  const { shape } = richOutput([{ rate: 25 }], { ...shown('table', { columns }), type: inPercent })
  const view = viewColumn(shape.columns[0], shape.rows)
  expect([view.heading, view.text(shape.rows[0])]).toEqual(['rate (%)', '25'])
})
