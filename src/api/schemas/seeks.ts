import { z } from 'zod'
import { anyValue, values } from './common'
import { sweepRequestSchema, sweepSummarySchema } from './sweeps'

const prefer = z.enum(['smallest', 'largest'])

export const seekRequestSchema = z
  .strictObject({
    target: sweepRequestSchema.shape.target,
    inputs: values.optional().describe('The other inputs.'),
    file_inputs: sweepRequestSchema.shape.file_inputs,
    vary: z.strictObject({
      input: z.string().describe('An input, or a field as `bolt.d`.'),
      range: z
        .string()
        .optional()
        .describe("`8 mm..24 mm`, or `8 mm, 10 mm, 12 mm`. Without it, the input's own choices or bounds."),
    }),
    goal: z.string().describe('`stress <= 200 MPa`, `gap = 2 mm ± 0.01 mm`, or `passes`.'),
    prefer: prefer.default('smallest').describe('Among choices that are not numbers, the first or the last.'),
  })
  .meta({ id: 'SeekRequest' })

const trialSchema = z
  .object({
    position: z.number().describe('The input in `input_unit`, or the index of a choice.'),
    input: anyValue.describe('As the job was given it.'),
    output: anyValue.describe("In the output's own unit."),
    input_text: z.string(),
    output_text: z.string().nullable(),
    standing: z.enum(['meets', 'under', 'over', 'differs', 'unknown']),
    error: z.string().nullable(),
    job_id: z.string().nullable(),
    run_id: z.string().nullable(),
  })
  .meta({ id: 'SeekTrial' })

export const seekSchema = sweepSummarySchema
  .extend({
    outcome: z.enum(['found', 'none', 'unfinished']).describe('A search that finds nothing still completes.'),
    input: z.string(),
    goal: z.string(),
    prefer,
    statement: z.string(),
    answer: trialSchema.nullable().describe('It was run, and meets the goal.'),
    closest: trialSchema.nullable().describe('Without an answer, the run that came nearest.'),
    notes: z.array(z.string()).describe('What was searched, and how finely.'),
    warnings: z.array(z.string()),
    inputs: values,
    is_range: z.boolean(),
    input_unit: z.string().nullable(),
    output: z.object({
      name: z.string(),
      target: anyValue,
      unit: z.string().nullable(),
      shown_unit: z.string().nullable().describe('That in which the target was written.'),
    }),
    trials: z.array(trialSchema).describe('By position.'),
  })
  .meta({ id: 'Seek' })

export type SeekRequest = z.input<typeof seekRequestSchema>
export type SeekTrial = z.infer<typeof trialSchema>
export type SeekView = z.infer<typeof seekSchema>
