import { z } from 'zod'
import { CHANGE_KINDS, type Change } from '../../model/compare/comparison'
import { timestamp } from './common'

const changeSchema: z.ZodType<Change> = z
  .object({
    path: z.string(),
    kind: z.enum(CHANGE_KINDS),
    a: z.string().nullable(),
    b: z.string().nullable(),
    by: z.string().nullable(),
    delta: z.number().optional().describe('B − A, in `unit`.'),
    unit: z.string().nullable().optional(),
    relative: z.number().optional().describe('`delta` as a share of A.'),
  })
  .meta({ id: 'Change' })

const sideSchema = z.object({
  id: z.string(),
  kind: z.enum(['job', 'run']),
  reference: z.string(),
  status: z.string(),
  created_at: timestamp,
})

export const comparisonSchema = z
  .object({
    a: sideSchema,
    b: sideSchema,
    same_outputs: z.boolean().describe('Both completed, and their outputs and output files agree.'),
    inputs: z.array(changeSchema),
    outputs: z.array(changeSchema),
    files: z.array(changeSchema),
    record: z.array(changeSchema).describe('The version, the interpreter, and the dependencies that differ.'),
  })
  .meta({ id: 'Comparison' })

export const replaySchema = z.strictObject({
  version: z.string().min(1).optional().describe('A version, or `latest`. Its own when left out.'),
})

export const testCaseSchema = z
  .object({
    package_name: z.string(),
    marker: z.string().describe('The file at the top of a folder that this case suits.'),
    files: z.array(z.object({ path: z.string().describe('In the package.'), base64: z.string() })),
    notes: z.array(z.string()).describe('What the case leaves out, or needs a second look for.'),
  })
  .meta({ id: 'TestCase' })

export type ComparisonView = z.infer<typeof comparisonSchema>
export type TestCaseView = z.infer<typeof testCaseSchema>
