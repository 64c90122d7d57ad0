import { expect, test } from 'bun:test'
import { init } from 'echarts'
import { valueIn } from '../../../types/parse-type.test-support'
import { LIGHT_THEME } from '../colours'
import { readOutput } from '../read-output'
import { chartOf } from './index'

const chart = (kind, value, display = {}) =>
  chartOf({ kind, shape: valueIn(readOutput(kind, value)) }, display, LIGHT_THEME)

/** Drawn with no page, as a server would. */
function svgOf({ option }) {
  const drawn = init(null, null, { renderer: 'svg', ssr: true, width: 600, height: 300 })
  drawn.setOption(option)
  const svg = drawn.renderToSVGString()
  drawn.dispose()
  return svg
}

const line = (y, x = y.map((_, index) => index)) => ({ x, series: [{ name: 'a', y }] })
const nodes = (...ids) => ids.map((id) => ({ id }))

test('a null breaks the line, and a point between two gaps gets a marker', () => {
  const drawn = chart('chart_line', line([...Array(20).fill(1), null, 7, null, ...Array(20).fill(2)]))
  const [, path] = svgOf(drawn).match(/<path d="([^"]+)" fill="none"[^>]* stroke="#16789a"/)
  expect(path.match(/M[^M]*L/g)).toHaveLength(2)
  expect(drawn.option.series[1].data).toEqual([[21, 7]])
})

test('a bar on a log axis rises from below the least value', () => {
  const drawn = chart('chart_bar', line([0.01, 10]), { logY: true })
  const heights = [...svgOf(drawn).matchAll(/l0 (-?[\d.]+)l-[\d.]+ 0Z" fill="#16789a"/g)].map(
    ([, height]) => -height,
  )
  // From 0.001: one decade, and four.
  expect(heights[0]).toBeGreaterThan(0)
  expect(heights[1] / heights[0]).toBeCloseTo(4, 1)
})

test('a long line is thinned only where that keeps its look', () => {
  const y = Array.from({ length: 5000 }, (_, index) => index % 7)
  expect(chart('chart_line', line(y)).option.series[0].sampling).toBe('minmax')
  expect(
    chart(
      'chart_line',
      line(
        y,
        y.map((_, index) => Math.sin(index)),
      ),
    ).option.series[0].sampling,
  ).toBeUndefined()
})

test('dates are spaced by time, and appear as written', () => {
  const { option } = chart('chart_line', line([1, 2], ['1970-01-01', '1970-01-02T06:00']))
  expect(option.series[0].data).toEqual([
    [0, 1],
    [30 * 3_600_000, 2],
  ])
  expect(option.tooltip.formatter([{ seriesName: 'a', value: [30 * 3_600_000, 2] }])).toBe(
    '1970-01-02 06:00:00\na: 2',
  )
})

test.each([
  [
    'chart_line',
    line([0, -1, 5]),
    { logY: true },
    'a: 2 values are zero or negative, which a log axis cannot show.',
  ],
  [
    'chart_line',
    line([1, 2]),
    { logX: true },
    'x: 1 value is zero or negative, which a log axis cannot show.',
  ],
  ['chart_area', line([1, 'NaN']), {}, 'a: 1 value is infinite or not a number, and not drawn.'],
  ['chart_bar', line([1, 2, 3], ['a', 'b']), {}, 'a has 3 values, but x has 2.'],
  ['chart_line', line([1], ['2026-01-01T10:00+02:00']), {}, 'Times are shown in UTC.'],
  [
    'chart_pie',
    {
      slices: [
        { label: 'a', value: -1 },
        { label: 'b', value: 1 },
      ],
    },
    {},
    '1 slice is negative, missing or not finite, and not drawn.',
  ],
  ['chart_histogram', { values: [1, 9], bins: [0, 2] }, {}, '1 value is outside the bins, and not counted.'],
  ['chart_heatmap', { z: [[1, 2]], x: ['a'] }, {}, 'x has 1 label, but z needs 2.'],
  [
    'chart_radar',
    { axes: ['a', 'b', 'c'], series: [{ name: 's', values: [1, null, 2] }] },
    {},
    's lacks a value on some axes, where its line goes to the centre.',
  ],
  [
    'chart_sankey',
    { nodes: nodes('a'), links: [{ source: 'a', target: 'a', value: 1 }] },
    {},
    'The flows run in a loop, which a Sankey diagram cannot show.',
  ],
  [
    'chart_treemap',
    { nodes: [{ id: 'a', parent: 'a', value: 1 }] },
    {},
    '1 node is in a loop of parents, and not drawn.',
  ],
  ['gantt', { tasks: [{ name: 'a', start: 2, end: 1 }] }, {}, '1 task is given an end before the start.'],
])('a %s says what it cannot show (%#)', (kind, value, display, note) => {
  expect(chart(kind, value, display).notes).toContain(note)
})

test("the parts of a treemap's group are not stretched to fill it", () => {
  const { option } = chart('chart_treemap', {
    nodes: [
      { id: 'all', value: 10 },
      { id: 'a', parent: 'all', value: 4 },
    ],
  })
  expect(option.series.data[0].children).toEqual([
    { name: 'a', value: 4 },
    { name: 'Rest of all', value: 6 },
  ])
})

test("a tool's names and colours stay out of the markup", () => {
  const markup = '"><script>alert(1)</script>'
  const svg = svgOf(
    chart('chart_network', {
      nodes: [{ id: '__proto__', label: markup, color: markup }, { id: 'b' }],
      edges: [{ source: '__proto__', target: 'b', color: 'url(/a)' }],
    }),
  )
  expect(svg).toContain('&lt;script&gt;alert(1)')
  expect(svg).not.toMatch(/<script|url\(\/a/)
})
