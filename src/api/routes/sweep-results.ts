import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { exportSweep } from '../../engine/sweeps/export'
import { SweepQueries } from '../../engine/sweeps/queries'
import type { SheetRow } from '../../engine/sweeps/sheet'
import { downloadReply } from '../replies'
import { route } from '../route'
import {
  heatMapQuery,
  pointsQuery,
  rowsQuery,
  type SweepRow,
  sweepExtremesSchema,
  sweepHeatMapSchema,
  sweepPointsSchema,
  sweepRowsSchema,
} from '../schemas/sweeps'
import { rowView } from '../views/sweeps'

const queriesOf = async ({ sweeps }: Engine, id: string): Promise<SweepQueries> =>
  new SweepQueries(sweeps.columns, await sweeps.sheetOf(id))

export const sweepResultRoutes = [
  route({
    method: 'get',
    path: '/sweeps/{id}/rows',
    summary: 'A page of rows, in input order or sorted by a column',
    query: rowsQuery,
    reply: sweepRowsSchema,
    async handle({ engine, params, query }) {
      const queries = await queriesOf(engine, params.id)
      const { rows, total } = await queries.rows(query)
      return { rows: await Array.fromAsync(rows, (row) => rowView(queries.sheet, row)), total }
    },
  }),
  route({
    method: 'get',
    path: '/sweeps/{id}/extremes',
    summary: 'The worst cases: the completed rows where a column is least, greatest, and greatest in size',
    query: z.object({ column: z.string() }),
    reply: sweepExtremesSchema,
    async handle({ engine, params, query }) {
      const queries = await queriesOf(engine, params.id)
      const { min, max, max_abs, compared } = await queries.extremes(query.column)
      const view = (row: SheetRow | null): SweepRow | null => row && rowView(queries.sheet, row)
      return { min: view(min), max: view(max), max_abs: view(max_abs), compared }
    },
  }),
  route({
    method: 'get',
    path: '/sweeps/{id}/points',
    summary: 'Points for a line or scatter plot',
    query: pointsQuery,
    reply: sweepPointsSchema,
    async handle({ engine, params, query }) {
      const { points, total, labels } = await (await queriesOf(engine, params.id)).points(query)
      return { points, total, x_labels: labels.x, y_labels: labels.y, series_labels: labels.series }
    },
  }),
  route({
    method: 'get',
    path: '/sweeps/{id}/heat-map',
    summary: 'Cells for a heat map',
    query: heatMapQuery,
    reply: sweepHeatMapSchema,
    handle: async ({ engine, params, query }) => (await queriesOf(engine, params.id)).heatMap(query),
  }),
  route({
    method: 'get',
    path: '/sweeps/{id}/results',
    summary: 'Download inputs and outputs, a row each in input order',
    query: z.object({ format: z.enum(['csv', 'xlsx', 'json']).default('csv') }),
    reply: 'application/octet-stream',
    async handle({ engine, params, query: { format } }) {
      const sheet = await engine.sweeps.sheetOf(params.id)
      return downloadReply(exportSweep(sheet, format), `${sheet.sweep.label.name}-sweep.${format}`)
    },
  }),
]
