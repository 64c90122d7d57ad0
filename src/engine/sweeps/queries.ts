import { Refusal } from '../../model/refusal'
import {
  extremeRow,
  finiteRows,
  heatMap,
  type Keep,
  type Numbers,
  type Point,
  sortRows,
  thinPoints,
  usedLabels,
} from '../../model/sweeps/plots'
import { type ColumnCache, STATUS_CODES } from './column-cache'
import type { RowStatus, Sheet, SheetRow } from './sheet'

interface RowsQuery {
  limit: number
  offset: number
  sort?: string
  order: 'asc' | 'desc'
  status?: RowStatus
}

interface PointsQuery {
  x?: string
  y: string
  series?: string
  shape: 'line' | 'scatter'
  limit: number
}

interface Points {
  points: Point[]
  total: number
  labels: Record<'x' | 'y' | 'series', string[] | null>
}

/** The last order that was asked for of each column, so that turning a page does not sort again. */
const orders = new WeakMap<Float64Array, { name: string; rows: Uint32Array }>()

function rowsWith(statuses: Uint8Array, status: RowStatus | undefined): Uint32Array {
  const all = new Uint32Array(statuses.length).map((_, row) => row)
  return status ? all.filter((row) => statuses[row] === STATUS_CODES[status]) : all
}

/** What a page asks of a sweep that is too large to send. */
export class SweepQueries {
  constructor(
    private readonly cache: ColumnCache,
    readonly sheet: Sheet,
  ) {}

  async rows({
    limit,
    offset,
    sort,
    order,
    status,
  }: RowsQuery): Promise<{ rows: AsyncGenerator<SheetRow>; total: number }> {
    const { total, completed, failed } = this.sheet.sweep
    if (sort === undefined && status === undefined) {
      const length = Math.max(0, Math.min(limit, total - offset))
      const items = Array.from({ length }, (_, at) =>
        order === 'asc' ? offset + at : total - 1 - offset - at,
      )
      return { rows: this.sheet.rowsAt(items), total }
    }
    const { statuses, columns } = await this.cache.read(
      this.sheet,
      sort === undefined ? [] : [sort],
      status === undefined || status === 'pending' ? 'all' : 'ended',
    )
    const [column] = columns
    const name = `${order} ${status} ${completed + failed}`
    const known = column && orders.get(column.values)
    let rows = known?.name === name ? known.rows : rowsWith(statuses, status)
    if (column && known?.name !== name) {
      rows = sortRows(rows, column, order === 'desc')
      orders.set(column.values, { name, rows })
    } else if (!column && order === 'desc') rows.reverse()
    return { rows: this.sheet.rowsAt(rows.subarray(offset, offset + limit)), total: rows.length }
  }

  async extremes(key: string): Promise<Record<Keep, SheetRow | null> & { compared: number }> {
    const { rows, columns } = await this.completed({ column: key }, 'column')
    const rowAt = async (keep: Keep): Promise<SheetRow | null> => {
      const item = extremeRow(rows, columns.column, keep)
      return item === undefined ? null : (await this.sheet.rowsAt([item]).next()).value
    }
    const compared = rows.filter((row) => !Number.isNaN(columns.column.values[row])).length
    return { min: await rowAt('min'), max: await rowAt('max'), max_abs: await rowAt('max_abs'), compared }
  }

  async points({ x, y, series, shape, limit }: PointsQuery): Promise<Points> {
    const { rows, columns } = await this.completed({ x: x ?? y, y, series: series ?? y })
    const across =
      x === undefined ? { values: columns.y.values.map((_, row) => row), labels: null } : columns.x
    const plotted = { x: across, y: columns.y, series: series === undefined ? undefined : columns.series }
    const finite = finiteRows(rows, [plotted.x, plotted.y])
    const points = thinPoints(finite, plotted, shape, limit)
    const labels = {
      x: usedLabels(points, 0, plotted.x),
      y: usedLabels(points, 1, plotted.y),
      series: usedLabels(points, 2, plotted.series),
    }
    return { points, total: finite.length, labels }
  }

  async heatMap({
    keep,
    bins,
    ...keys
  }: Record<'x' | 'y' | 'z', string> & { keep: Keep; bins: number }): Promise<ReturnType<typeof heatMap>> {
    const { rows, columns } = await this.completed(keys, 'z')
    return heatMap(finiteRows(rows, Object.values(columns)), columns, keep, bins)
  }

  /** The completed rows, and these columns, of which `measured` must hold numbers. */
  private async completed<Name extends string>(
    keys: Record<Name, string>,
    measured?: NoInfer<Name>,
  ): Promise<{ rows: Uint32Array; columns: Record<Name, Numbers> }> {
    if (measured && !this.sheet.column(keys[measured]).numeric)
      throw new Refusal('invalid', `${measured} must be a column of numbers, and ${keys[measured]} is not.`)
    const { statuses, columns } = await this.cache.read(this.sheet, Object.values(keys), 'ended')
    const named = Object.fromEntries(Object.keys(keys).map((name, at) => [name, columns[at]]))
    return { rows: rowsWith(statuses, 'completed'), columns: named as Record<Name, Numbers> }
  }
}
