import { z } from 'zod'
import type { Report } from '../../model/report'
import { isRecord, type Values } from '../../model/values/value'

// This only describes: the model checks values against their ports, and zod's own record would copy them.
export const values = z.custom<Values>(isRecord, 'Expected an object').meta({ type: 'object' })
export const valuesOrNull = values.nullable().meta({ type: ['object', 'null'] })

export const timestamp = z.string().meta({ format: 'date-time' })

export const errorSchema = z
  .object({
    detail: z.looseObject({
      message: z.string(),
      problems: z.array(z.object({ path: z.string(), message: z.string() })),
      missing_required_inputs: z.array(z.string()).optional(),
      report: z.lazy(() => reportSchema).optional(),
    }),
  })
  .meta({ id: 'Error' })

export const reportSchema: z.ZodType<Report> = z
  .object({
    overall: z.enum(['pass', 'warn', 'fail']),
    checks: z.array(
      z.object({
        name: z.string(),
        status: z.enum(['pass', 'warn', 'fail', 'skip']),
        message: z.string(),
        details: z.string().nullable(),
      }),
    ),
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
