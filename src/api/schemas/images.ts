import { z } from 'zod'

const archiveSchema = z.object({
  archive: z.string().describe("The SHA-256 of the image's file system, as it is kept."),
  size: z.number().describe('Of the compressed archive, in bytes.'),
})

export const imageListSchema = z.object({
  images: z.array(
    archiveSchema.extend({
      versions: z.array(z.object({ package: z.string(), version: z.string(), digest: z.string() })),
    }),
  ),
  total: z.number(),
})

export const pruningSchema = z.object({ removed: z.array(archiveSchema) })

export type ImageList = z.infer<typeof imageListSchema>
export type Pruning = z.infer<typeof pruningSchema>
