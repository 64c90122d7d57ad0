import { z } from 'zod'

export const secretListSchema = z
  .object({
    secrets: z.array(
      z.object({
        key: z.string(),
        description: z.string(),
        required: z.boolean(),
        is_declared: z.boolean().describe('The package names it. Others are passed to it all the same.'),
        is_set: z.boolean(),
      }),
    ),
    total: z.int(),
  })
  .meta({ id: 'Secrets' })

export const packageSettingsSchema = z
  .object({
    dependency_groups: z
      .array(z.string().regex(/^[A-Za-z0-9][\w.-]*$/))
      .max(100)
      .describe('The optional dependency groups to install.'),
  })
  .meta({ id: 'PackageSettings' })

export type SecretList = z.infer<typeof secretListSchema>
export type PackageSettingsView = z.infer<typeof packageSettingsSchema>
