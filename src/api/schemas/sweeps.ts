import { z } from 'zod'
import type { PortType } from '../../model/types/port-type'
import { anyValue, count, orNull, pageSize, problems, timestamp, values } from './common'

export const sweepTableSchema = z.object({ table_id: z.string(), filename: z.string(), size_bytes: z.int() })

export const sweepRequestSchema = z
  .strictObject({
    target: z.union(
      [
        z.strictObject({ package: z.string(), function: z.string() }),
        z.strictObject({ workflow: z.string().describe('A slug, `slug@version`, or an id.') }),
        z.strictObject({ yaml: z.string().describe('A workflow file.') }),
      ],
      'Give {package, function}, {workflow} or {yaml}',
    ),
    inputs: values.optional().describe('The inputs that every row has.'),
    file_inputs: z.record(z.string(), z.string()).optional().describe('An upload id for each file input.'),
    table: z
      .strictObject({
        table_id: z.string().optional(),
        text: z.string().optional().describe('Pasted cells or CSV, instead of `table_id`.'),
        sheet: z.string().optional(),
        encoding: z
          .string()
          .optional()
          .describe('Of an uploaded text that is not UTF-8, UTF-16 or Windows-1252.'),
        decimal: z.enum(['point', 'comma']).optional().describe('What 1,250 and 1.250 mean.'),
        totals: z
          .enum(['skip', 'run'])
          .optional()
          .describe('What to do with a last row that is called Total.'),
        columns: z
          .array(z.strictObject({ header: z.string(), input: z.string().nullable() }))
          .optional()
          .describe('Gives a column to an input, or with null carries it through.'),
      })
      .optional(),
    vary: z
      .array(z.strictObject({ input: z.string(), range: z.string() }))
      .optional()
      .describe(
        '`8 mm..24 mm:9`, or a list as `[8.8, 10.9]`. Several make a grid; the last changes fastest.',
      ),
  })
  .meta({ id: 'SweepRequest' })

const sweepColumnSchema = z
  .object({
    key: z.string().describe('Names it in queries.'),
    role: z.enum(['input', 'carried', 'fixed', 'output']),
    name: z.string().describe('The port or field, as `bolt.d`, or the header of a carried column.'),
    header: z.string().nullable().describe('As the table has it.'),
    unit: z.string().nullable().describe('Of the numbers in its cells.'),
    type: z
      .custom<PortType>()
      .nullable()
      .meta({ type: ['object', 'null'] })
      .describe('Has `unit` as its unit.'),
    numeric: z.boolean(),
  })
  .meta({ id: 'SweepColumn' })

export const sweepPreviewSchema = z
  .object({
    total: z.int(),
    columns: z.array(sweepColumnSchema),
    rows: z.array(z.array(anyValue)).describe('The first few, as they were read.'),
    problems: problems.describe(
      'Each keeps the sweep from starting. The path `table.decimal`, `table.totals` or `table.columns` is the option that settles it.',
    ),
    near_misses: z.array(z.object({ header: z.string(), input: z.string() })),
    defaulted: z.array(z.string()).describe('The optional inputs that nothing gives a value.'),
    bad_rows: z.int().describe('How many rows would fail on their inputs.'),
    bad_cells: problems.describe('The first few reasons.'),
    sheets: z.array(z.string()),
    sheet: z.string().nullable(),
  })
  .meta({ id: 'SweepPreview' })

export const sweepStatusSchema = z.enum(['running', 'completed', 'failed', 'cancelled'])

export const sweepSummarySchema = z
  .object({
    id: z.string(),
    status: sweepStatusSchema.describe('`failed` once all rows have ended and any has failed.'),
    target: z.object({
      kind: z.enum(['function', 'workflow']),
      name: z.string().describe('Of the package or workflow.'),
      version: z.string().nullable(),
      version_id: z.string().nullable(),
      package_id: z.string().nullable(),
      workflow_id: z.string().nullable(),
      function_name: z.string().nullable(),
    }),
    source: z.string().describe('The name of the table, or the ranges.'),
    is_seek: z.boolean().describe('A goal seek: `/seeks/{id}` has its answer.'),
    user: z.string(),
    total: z.int(),
    completed: z.int(),
    failed: z.int(),
    error: z.string().nullable().describe('Why the sweep itself could not go on.'),
    created_at: timestamp,
    started_at: timestamp.describe('When it was last resumed, or else created.'),
    completed_at: timestamp.nullable(),
  })
  .meta({ id: 'SweepSummary' })

export const sweepSchema = sweepSummarySchema
  .extend({
    columns: z.array(sweepColumnSchema).describe('Outputs that no port declares are added as they come.'),
    inputs: values,
    vary: z.array(z.object({ input: z.string(), range: z.string(), count: z.int() })),
  })
  .meta({ id: 'Sweep' })

export const sweepListSchema = z.object({ sweeps: z.array(sweepSummarySchema), total: z.int() })

const rowStatusSchema = z.enum(['pending', 'completed', 'failed'])

const sweepRowSchema = z
  .object({
    index: z.int().describe('From 0, in input order.'),
    line: z.int().nullable().describe('Its row number in the table.'),
    status: rowStatusSchema,
    cells: z.array(anyValue).describe('One for each column. A long value is cut; its job has it whole.'),
    error: z.string().nullable(),
    job_id: z.string().nullable(),
    run_id: z.string().nullable(),
  })
  .meta({ id: 'SweepRow' })

export const rowsQuery = z.object({
  limit: pageSize.default(100),
  offset: count.default(0),
  sort: z.string().optional().describe("A column's key. Empty cells come last."),
  order: z.enum(['asc', 'desc']).default('asc'),
  status: rowStatusSchema.optional(),
})

export const sweepRowsSchema = z.object({ rows: z.array(sweepRowSchema), total: z.int() })

export const sweepExtremesSchema = z.object({
  min: orNull(sweepRowSchema),
  max: orNull(sweepRowSchema),
  max_abs: orNull(sweepRowSchema),
  compared: z.int().describe('The completed rows that have a number there. NaN is none; Infinity is one.'),
})

export const pointsQuery = z.object({
  x: z.string().optional().describe("A column's key. Without it, the row's index."),
  y: z.string(),
  series: z.string().optional(),
  shape: z.enum(['line', 'scatter']).default('scatter'),
  limit: count.min(100).max(20_000).default(4000),
})

const labels = z.array(z.string()).nullable().describe('For a column of text: its numbers index these.')

export const sweepPointsSchema = z.object({
  points: z
    .array(z.tuple([z.number(), z.number(), z.number().nullable(), z.int()]))
    .describe(
      'x, y, series and row index, by x. Thinned to about `limit`, with the least and greatest y kept.',
    ),
  total: z.int().describe('The completed rows whose x and y are finite.'),
  x_labels: labels,
  y_labels: labels,
  series_labels: labels,
})

export const heatMapQuery = z.object({
  x: z.string(),
  y: z.string(),
  z: z.string(),
  keep: z.enum(['max', 'min', 'max_abs']).default('max').describe('Which row stands for a cell of several.'),
  bins: count.min(2).max(200).default(60),
})

const heatAxis = z.object({
  values: z
    .array(z.number())
    .describe(
      'Its distinct values or, when those exceed `bins`, the middles of bins. A bin of text is labelled with its first and last.',
    ),
  binned: z.boolean(),
  labels,
})

export const sweepHeatMapSchema = z.object({
  x: heatAxis,
  y: heatAxis,
  cells: z
    .array(z.tuple([z.int(), z.int(), z.number(), z.int()]))
    .describe('The places in `x.values` and `y.values`, z, and the row index.'),
})

export type SweepTable = z.infer<typeof sweepTableSchema>
export type SweepRequest = z.infer<typeof sweepRequestSchema>
export type SweepColumn = z.infer<typeof sweepColumnSchema>
export type SweepPreview = z.infer<typeof sweepPreviewSchema>
export type SweepSummary = z.infer<typeof sweepSummarySchema>
export type SweepView = z.infer<typeof sweepSchema>
export type SweepList = z.infer<typeof sweepListSchema>
export type SweepRow = z.infer<typeof sweepRowSchema>
export type SweepRows = z.infer<typeof sweepRowsSchema>
export type SweepExtremes = z.infer<typeof sweepExtremesSchema>
export type SweepPoints = z.infer<typeof sweepPointsSchema>
export type SweepHeatMap = z.infer<typeof sweepHeatMapSchema>
export type SweepStreamEvent = { event: 'progress'; data: SweepSummary } | { event: 'end'; data: SweepView }
