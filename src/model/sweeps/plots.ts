/** A column with a number for each row, or NaN where it has none. */
export interface Numbers {
  values: Float64Array
  /** For a column of text: its numbers index these. */
  labels: string[] | null
}

export type Keep = 'max' | 'min' | 'max_abs'

/** x, y, series and row. */
export type Point = [number, number, number | null, number]

export interface HeatAxis {
  values: number[]
  binned: boolean
  labels: string[] | null
}

const MEASURES: Record<Keep, (value: number) => number> = {
  max: (value) => value,
  min: (value) => -value,
  max_abs: Math.abs,
}

const valueIn = ({ values }: Numbers, row: number): number => values[row] ?? Number.NaN

/** Rows that are equal stay in input order, and those with no value come last, whichever the direction. */
export function sortRows(rows: Uint32Array, column: Numbers, descending: boolean): Uint32Array {
  const valued = rows.filter((row) => !Number.isNaN(valueIn(column, row)))
  const sign = descending ? -1 : 1
  valued.sort((a, b) => sign * (valueIn(column, a) - valueIn(column, b)) || a - b)
  const sorted = new Uint32Array(rows.length)
  sorted.set(valued)
  sorted.set(
    rows.filter((row) => Number.isNaN(valueIn(column, row))),
    valued.length,
  )
  return sorted
}

/** The first of the rows where the column is at its extreme. */
export function extremeRow(rows: Uint32Array, column: Numbers, keep: Keep): number | undefined {
  const measure = MEASURES[keep]
  let [best, most]: [number | undefined, number] = [undefined, Number.NaN]
  for (const row of rows) {
    const size = measure(valueIn(column, row))
    if (size > most || (best === undefined && !Number.isNaN(size))) [best, most] = [row, size]
  }
  return best
}

export const finiteRows = (rows: Uint32Array, columns: Numbers[]): Uint32Array =>
  rows.filter((row) => columns.every((column) => Number.isFinite(valueIn(column, row))))

function binsOf(
  rows: Uint32Array,
  column: Numbers,
  count: number,
): { of(row: number): number; middle(bin: number): number } {
  const [low = 0, high = 0] = (['min', 'max'] as const).map((keep) =>
    valueIn(column, extremeRow(rows, column, keep) ?? 0),
  )
  const width = high / count - low / count || 1
  return {
    of: (row) => Math.max(0, Math.min(count - 1, Math.floor((valueIn(column, row) - low) / width))),
    middle: (bin) => low + (bin + 0.5) * width,
  }
}

/** Keeps, for each key, the row where the column is at its extreme. */
function extremeBy(
  rows: Uint32Array,
  column: Numbers,
  keep: Keep,
  keyOf: (row: number) => number,
): Map<number, number> {
  const measure = MEASURES[keep]
  const kept = new Map<number, number>()
  for (const row of rows) {
    const key = keyOf(row)
    const rival = kept.get(key)
    if (rival === undefined || measure(valueIn(column, row)) > measure(valueIn(column, rival)))
      kept.set(key, row)
  }
  return kept
}

/**
 * About `limit` points that look like all of them. Every nth row would miss a peak, so a line keeps the least and
 * greatest y in each strip of x, and a scatter plot one point in each square that has any.
 */
export function thinPoints(
  rows: Uint32Array,
  { x, y, series }: { x: Numbers; y: Numbers; series?: Numbers },
  shape: 'line' | 'scatter',
  limit: number,
): Point[] {
  let kept: Iterable<number> = rows
  if (rows.length > limit) {
    const lines = shape === 'line' && series ? distinct(rows, series, limit / 4) : [0]
    const strips = Math.floor(shape === 'line' && lines ? limit / 2 / lines.length : Math.sqrt(limit - 2))
    const [across, up] = [binsOf(rows, x, strips), binsOf(rows, y, strips)]
    if (shape === 'line' && lines) {
      const places = new Map(lines.map((value, at) => [value, at]))
      const keyOf = (row: number): number =>
        (series ? (places.get(valueIn(series, row)) ?? 0) : 0) * strips + across.of(row)
      kept = new Set([
        ...extremeBy(rows, y, 'min', keyOf).values(),
        ...extremeBy(rows, y, 'max', keyOf).values(),
      ])
    } else {
      const squares = extremeBy(rows, y, 'max', (row) => up.of(row) * strips + across.of(row))
      kept = new Set([...squares.values(), extremeRow(rows, y, 'min') ?? 0])
    }
  }
  return Array.from(kept, (row): Point => {
    const group = series ? valueIn(series, row) : Number.NaN
    return [valueIn(x, row), valueIn(y, row), Number.isFinite(group) ? group : null, row]
  }).sort((a, b) => a[0] - b[0] || a[3] - b[3])
}

/** In order, or null when there are more than `most`. */
function distinct(rows: Uint32Array, column: Numbers, most: number): number[] | null {
  const values = new Set<number>()
  for (const row of rows) if (values.add(valueIn(column, row)).size > most) return null
  return [...values].sort((a, b) => a - b)
}

function heatAxis(rows: Uint32Array, column: Numbers, most: number): [HeatAxis, (row: number) => number] {
  const values = distinct(rows, column, most)
  if (values) {
    const places = new Map(values.map((value, at) => [value, at]))
    return [{ values, binned: false, labels: column.labels }, (row) => places.get(valueIn(column, row)) ?? 0]
  }
  const bins = binsOf(rows, column, most)
  const all = Array.from({ length: most }, (_, bin) => bin)
  const { labels } = column
  if (!labels) return [{ values: all.map(bins.middle), binned: true, labels }, bins.of]
  // Between two texts there is no middle.
  const ends = (['min', 'max'] as const).map((keep) => extremeBy(rows, column, keep, bins.of))
  const nameOf = (bin: number): string => {
    const endRows = ends.flatMap((end) => end.get(bin) ?? [])
    return [...new Set(endRows.map((row) => labels[valueIn(column, row)]))].join(' … ')
  }
  return [{ values: all, binned: true, labels: all.map(nameOf) }, bins.of]
}

/** A cell that holds several rows shows the worst of them, as a mean would hide it. */
export function heatMap(
  rows: Uint32Array,
  { x, y, z }: Record<'x' | 'y' | 'z', Numbers>,
  keep: Keep,
  bins: number,
): { x: HeatAxis; y: HeatAxis; cells: [number, number, number, number][] } {
  const [[xAxis, across], [yAxis, up]] = [heatAxis(rows, x, bins), heatAxis(rows, y, bins)]
  const kept = extremeBy(rows, z, keep, (row) => up(row) * bins + across(row))
  return {
    x: xAxis,
    y: yAxis,
    cells: Array.from(kept.values(), (row) => [across(row), up(row), valueIn(z, row), row]),
  }
}

/** Leaves in a list of labels only those that the points use, which may be few of a million. */
export function usedLabels(points: Point[], part: 0 | 1 | 2, column: Numbers | undefined): string[] | null {
  if (!column?.labels) return null
  const used = [...new Set(points.flatMap((point) => point[part] ?? []))].sort((a, b) => a - b)
  const places = new Map(used.map((code, at) => [code, at]))
  for (const point of points) {
    const place = places.get(point[part] ?? -1)
    if (place !== undefined) point[part] = place
  }
  return used.map((code) => column.labels?.[code] ?? '')
}
