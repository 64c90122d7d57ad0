import { z } from 'zod'
import { VISIBILITIES } from '../../model/access'
import type { Report } from '../../model/report'
import { isRecord, type Value, type Values } from '../../model/values/value'

// This only describes: the model checks values against their ports, and zod's own record would copy them.
export const values = z.custom<Values>(isRecord, 'Expected an object').meta({ type: 'object' })
/** For a schema with an `id`, whose `.nullable()` the OpenAPI document would get wrong. */
export const orNull = <T>(schema: z.ZodType<T>): z.ZodType<T | null> => z.union([schema, z.null()])
export const valuesOrNull = values.nullable().meta({ type: ['object', 'null'] })

export const anyValue = z
  .custom<Value>()
  .meta({ type: ['object', 'array', 'string', 'number', 'boolean', 'null'] })
export const problems = z.array(z.object({ path: z.string(), message: z.string() }))
export const fileInputs = z
  .record(z.string(), z.string())
  .nullish()
  .describe('An upload id for each file input.')
export const okSchema = z.object({ ok: z.literal(true) })

export const timestamp = z.string().meta({ format: 'date-time' })

export const errorSchema = z
  .object({
    detail: z.looseObject({
      message: z.string(),
      problems,
      missing_required_inputs: z.array(z.string()).optional(),
      report: z.lazy(() => reportSchema).optional(),
    }),
  })
  .meta({ id: 'Error' })

const checkStatus = z.enum(['pass', 'warn', 'fail', 'skip'])

const diffSchema = z.object({
  fixture: z.string(),
  output_key: z.string(),
  output_type: z.string(),
  comparator: z.string(),
  expected: anyValue,
  actual: anyValue,
  metric: z.string(),
  path: z.string(),
})

export const reportSchema: z.ZodType<Report> = z
  .object({
    overall: z.enum(['pass', 'warn', 'fail']),
    checks: z.array(
      z.object({
        name: z.string(),
        status: checkStatus,
        message: z.string(),
        details: z.string().nullable(),
        diffs: z.array(diffSchema).optional(),
      }),
    ),
    tool_id: z.string().nullable().optional(),
    tool_path: z.string().nullable().optional(),
    timestamp: timestamp.optional(),
    sample_inputs: valuesOrNull.optional(),
    sample_output: anyValue.optional(),
    spawn_log: z.string().nullable().optional(),
    warnings: z.array(z.string()).optional(),
    counts: z.record(checkStatus, z.number()).optional(),
    fixture_updates: z
      .array(z.object({ path: z.string(), content: z.string(), is_new: z.boolean() }))
      .optional(),
  })
  .meta({ id: 'Report' })

export const flag = z.stringbool().default(false)

const MOST_PER_PAGE = 500

export const count = z.coerce.number().int().min(0).max(1_000_000_000)
export const pageSize = count.min(1).max(MOST_PER_PAGE)

export const pageQuery = z.object({ page: count.min(1).default(1), per_page: pageSize.default(100) })

export function toWindow({ page, per_page }: z.infer<typeof pageQuery>): { limit: number; offset: number } {
  return { limit: per_page, offset: (page - 1) * per_page }
}

export type ErrorDetail = z.infer<typeof errorSchema>['detail']

export const visibilitySchema = z.enum(VISIBILITIES)

export const ownerField = z.string().min(1).optional().describe('An organisation of yours. By default, you.')

/** What a package and a workflow both say of who may do what. */
export const accessFields = {
  owner: z.string(),
  reference: z.string().describe("A name that means it to everyone: `owner/name` on a team's server."),
  visibility: visibilitySchema,
  can_manage: z.boolean().describe('Whether the caller may change and delete it.'),
  can_publish: z.boolean().describe('Whether the caller may make it public.'),
}

export type AccessView = z.infer<z.ZodObject<typeof accessFields>>
