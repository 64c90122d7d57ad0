import { expect, test } from 'bun:test'
import { extremeRow, heatMap, sortRows, thinPoints } from './plots'

const column = (values) => ({ values: Float64Array.from(values), labels: null })
const rowsOf = (length) => Uint32Array.from({ length }, (_, row) => row)

test('rows with no value sort last and are never the worst; infinite ones can be', () => {
  const values = column([2, Number.NaN, Number.NEGATIVE_INFINITY, 2, Number.NEGATIVE_INFINITY, 5])
  expect([...sortRows(rowsOf(6), values, false)]).toEqual([2, 4, 0, 3, 5, 1])
  expect([...sortRows(rowsOf(6), values, true)]).toEqual([5, 0, 3, 2, 4, 1])
  expect((['min', 'max', 'max_abs'] as const).map((keep) => extremeRow(rowsOf(6), values, keep))).toEqual([
    2, 5, 2,
  ])
})

test('thinning and binning keep a peak that is one row wide', () => {
  const rows = rowsOf(20_000)
  const x = column(rows)
  const y = column(Array.from(rows, (row) => ({ 777: 50, 12345: -50 })[row] ?? Math.sin(row)))
  for (const shape of ['line', 'scatter'] as const) {
    const kept = thinPoints(rows, { x, y }, shape, 200).map((point) => point[3])
    expect(kept.length).toBeLessThanOrEqual(200)
    expect(kept).toContainValues([777, 12345])
  }
  const { cells } = heatMap(rows, { x, y: column(rows.map((row) => row % 2)), z: y }, 'max', 10)
  expect(cells).toHaveLength(20)
  expect(cells).toContainEqual([0, 1, 50, 777])
})

test('a bin of texts is named by its first and last, and not by a number', () => {
  const x = { ...column([3, 0, 4, 1, 2]), labels: ['A', 'B', 'C', 'D', 'E'] }
  const map = heatMap(rowsOf(5), { x, y: column([0, 0, 0, 0, 0]), z: column([1, 2, 3, 4, 5]) }, 'max', 3)
  expect(map.x.values.map((value) => map.x.labels?.[value])).toEqual(['A … B', 'C', 'D … E'])
})
