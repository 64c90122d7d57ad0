import { z } from 'zod'
import type { ImportOptions } from '../../model/imports'
import { reportSchema } from './common'

const names = z.array(z.string().min(1)).optional()

export const importOptionsSchema: z.ZodType<ImportOptions> = z
  .strictObject({
    name: z.string().min(1).optional().describe("The package's name."),
    file: z.string().min(1).optional().describe('The file to convert, in a zip or repository.'),
    entry: names.describe('The functions or the endpoint to offer.'),
    inputs: names.describe('The variables, cells or flags that become inputs.'),
    outputs: names.describe('The variables or cells that become outputs.'),
    server: z.string().min(1).optional().describe("An API's address."),
    requirements: names.describe('Libraries that the code needs and does not declare.'),
    yes: z.boolean().optional().describe('Agrees to a check that has effects.'),
  })
  .meta({ id: 'ImportOptions' })

export const importReplySchema = z
  .object({
    name: z.string(),
    kind: z.string().describe('What the source was taken for.'),
    functions: z.array(z.string()),
    files: z.array(z.string()),
    notes: z.array(z.string()).describe('What was left out, and what to check.'),
    report: reportSchema,
    zip: z.string().describe('The package, in base64.'),
  })
  .meta({ id: 'Imported' })

export type ImportReply = z.infer<typeof importReplySchema>
