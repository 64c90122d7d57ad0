import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { messagesIn, portOf, valueIn } from '../../types/parse-type.test-support'
import { displayOf, withOverrides } from './display'
import { OUTPUT_KINDS, readOutput, readOutputWidget, unwrapOutput } from './index'
import { readPortOutput } from './port-output'

const shapeOf = (kind, value) => valueIn(readOutput(kind, value))
const PNG = 'data:image/png;base64,AAAA'

test.each(
  [
    ['number', 2.5, { value: 2.5, format: 'percent' }],
    ['boolean', true, 1, { value: 1 }],
    ['progress', 0.4, 40, { value: 40, label: 'Meshing' }],
    [
      'kv',
      { pairs: { a: 1 } },
      { pairs: [{ key: 'a', value: 1 }] },
      { pairs: [['a', 1]] },
      { value: { pairs: { a: 1 } } },
    ],
    [
      'chart_scatter',
      { series: [{ name: 's', points: [{ x: 1, y: 2 }] }] },
      { series: [{ name: 's', x: [1], y: [2] }] },
    ],
    [
      'chart_heatmap',
      { z: [[1]], x: ['a'], y: ['b'] },
      { z: [[1]], x_labels: ['a'], y_labels: ['b'], other: 1 },
    ],
    [
      'map_points',
      { points: [{ lat: 1, lng: 2, colour: 'red' }] },
      { points: [{ lat: 1, lng: 2, color: 'red' }] },
    ],
    [
      'image_grid',
      { images: [{ value: PNG }] },
      { images: [PNG] },
      { images: [{ url: PNG }] },
      { images: [{ data: PNG }] },
    ],
    [
      'tree',
      { root: { label: 'a', children: [] } },
      { root: { name: 'a' } },
      { root: { id: 'a', children: null } },
    ],
    ['file', { filename: 'a', data: 'AA==', mime_type: 'a/b' }, { filename: 'a', data: 'AA==', mime: 'a/b' }],
    [
      'table',
      { columns: [{ key: 'a', label: 'a', type: 'other' }], rows: [{ a: 1 }] },
      { columns: ['a'], rows: [[1]] },
    ],
  ].map(([kind, first, ...others]) => [kind, first, others]),
)('every spelling of a %s reads alike', (kind, first, others) => {
  for (const other of others) expect(shapeOf(kind, other)).toEqual(shapeOf(kind, first))
})

test('no number is lost or made up', () => {
  expect(shapeOf('number', 2n ** 53n + 1n)).toBe(9007199254740993n)
  expect(
    shapeOf('chart_line', { x: [1, 2, 3], series: [{ y: [null, 'NaN', '-Infinity'] }] }).series[0].y,
  ).toEqual([null, Number.NaN, -Infinity])
  expect([null, 0, 1, 1.5, 100].map((amount) => shapeOf('progress', amount))).toEqual([null, 0, 1, 0.015, 1])
})

test('only a scalar has settings beside its value', () => {
  expect(unwrapOutput('number', { value: 1, precision: 2 })).toEqual({
    value: 1,
    overrides: { precision: 2 },
  })
  expect(unwrapOutput('kv', { value: 1, pairs: {} })).toEqual({
    value: { value: 1, pairs: {} },
    overrides: {},
  })
})

test.each([
  [
    'chart_line',
    { series: [{ y: [1, '2'] }, 3] },
    [
      'The output out.x is missing. It needs a list.',
      'The output out.series[0].y[1] needs a number, but got the text "2".',
      'The output out.series[1] needs a mapping with "name", but got 3.',
    ],
  ],
  ['table', [{ a: 1 }], ['The output out needs a mapping with "columns", but got a list of 1 item.']],
  ['number', '12', ['The output out needs a number, but got the text "12".']],
  [
    'image',
    'javascript:alert(1)',
    ['The output out needs a data URL or an http(s) URL, but got the text "javascript:alert(1)".'],
  ],
  [
    'map_route',
    { points: [{ lat: 151, lng: -33 }] },
    ['The output out.points[0].lat needs a latitude from -90 to 90, but got 151.'],
  ],
  [
    'chart_scatter',
    { series: [{ x: [1, 2], y: [1] }] },
    ['The output out.series[0].y needs one number for each of the 2 in x, but got a list of 1 item.'],
  ],
  [
    'chart_sankey',
    { nodes: [{ id: 'a' }], links: [{ source: 'a', target: 'b', value: 1 }] },
    ['The output out.links[0].target needs the id of a node, but got the text "b".'],
  ],
])('a bad %s is refused with each place', (kind, value, messages) => {
  expect(messagesIn(readOutput(kind, value, 'out'))).toEqual(messages)
})

test('any JSON is read or refused, and never throws', () => {
  const key = fc.constantFrom(
    ...'x y z series points values nodes links edges id value root children rows columns pairs lines __proto__'.split(
      ' ',
    ),
  )
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 4 },
      fc.jsonValue({ maxDepth: 0 }),
      fc.array(tie('json'), { maxLength: 3 }),
      fc.dictionary(key, tie('json')),
    ),
  }))
  fc.assert(
    fc.property(json, (value) =>
      OUTPUT_KINDS.map((kind) => readOutput(kind, value)).every(
        (read) => read.ok || read.problems.length > 0,
      ),
    ),
    { seed: 4, numRuns: 200 },
  )
})

test('a widget gives its type, and says which settings are wrong or unknown', () => {
  expect(readOutputWidget('number', { unit: 'MPa', precision: null }).type).toEqual({
    kind: 'number',
    name: 'Float',
    unit: 'MPa',
  })
  // 0.25 shown as 25% must not be converted as 0.25 %.
  expect(readOutputWidget('number', { unit: '%', format: 'percent' }).type.unit).toBeUndefined()
  const { problems, warnings } = readOutputWidget('chart_line', { log_y: 'yes', xlabel: 't' })
  expect(problems).toEqual([{ path: 'log_y', message: 'log_y needs true or false, but got the text "yes".' }])
  expect(warnings[0].message).toBe(
    '"xlabel" is not a setting of chart_line, so it is ignored. Did you mean "x_label"?',
  )
})

const shown = (type, kind, options = {}) => portOf('out', type, { widget: { kind, options } })

test("a typed port's units reach its columns and axes", () => {
  const table = shown('list[{d: Length, n: Integer}]', 'table', {
    columns: [{ key: 'd', label: 'Diameter', unit: 'mm' }],
  })
  expect(valueIn(readPortOutput(table, [{ d: 0.01, n: 2 }])).shape.columns).toEqual([
    { key: 'd', label: 'Diameter', type: 'text', unit: 'm' },
    { key: 'n', label: 'n', type: 'text' },
  ])
  expect(valueIn(readPortOutput(shown('list[list[Force]]', 'table'), [[1, 2]])).shape).toMatchObject({
    columns: [
      { label: '1', unit: 'N' },
      { label: '2', unit: 'N' },
    ],
    rows: [{ 1: 1, 2: 2 }],
  })
  const chart = shown('{x: list[Length], series: list[{name: String, y: list[Force]}]}', 'chart_line')
  expect(displayOf(chart)).toMatchObject({ xUnit: 'm', unit: 'N' })
})

test('settings that come with a value override the declared ones, unless they are wrong', () => {
  const port = withOverrides(shown('Force', 'number', { precision: 1 }), {
    format: 'scientific',
    precision: -3,
    unit: 'kN',
  })
  expect(displayOf(port)).toMatchObject({ format: 'scientific', precision: 1, unit: 'kN' })
})

test.each([
  ['Matrix', 'chart_heatmap', [[1, 2]], { z: [[1, 2]] }],
  ['list[Force]', 'chart_histogram', [1, 2], { values: [1, 2] }],
  ['{d: Length}', 'kv', { d: 1 }, { pairs: [{ key: 'd', value: 1 }] }],
])('a %s needs no envelope to be a %s', (type, kind, value, shape) => {
  expect(valueIn(readPortOutput(shown(type, kind), value))).toEqual({ kind, shape })
})
