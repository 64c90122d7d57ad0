import { z } from 'zod'
import { SOURCE_TYPES } from '../../model/citation'
import { appSchema } from './apps'

export const newNameSchema = z.object({ name: z.string() })

export const manifestEditSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('rename'), name: z.string() }),
  z.object({ kind: z.literal('migrate') }),
  z.object({
    kind: z.literal('cite'),
    citation: z.object({
      type: z.enum(SOURCE_TYPES),
      reference: z.string(),
      commit: z.string().optional(),
      checksum: z.string().optional(),
    }),
  }),
])

export const editedManifestSchema = z
  .object({
    name: z.string().describe("The package's name before the edit."),
    file: z.string(),
    content: z.string().describe('The whole file, in base64.'),
    changes: z.array(z.string()).describe('A sentence each. None when the file is as it was.'),
  })
  .meta({ id: 'EditedManifest' })

export const renamingSchema = z
  .object({
    from: z.string(),
    to: z.string(),
    versions: z.int(),
    workflows: z.array(z.string()).describe('The saved workflows that use it, and go on doing so.'),
    live_folder: z.string().nullable().describe('The served folder whose manifest is rewritten too.'),
  })
  .meta({ id: 'Renaming' })

export const dataListSchema = z
  .object({
    name: z.string().describe('Of the package.'),
    files: z.array(z.object({ path: z.string(), size: z.int() })),
    total: z.int(),
    size: z.int(),
    read_only: z.string().nullable().describe('Why the files cannot be changed here.'),
  })
  .meta({ id: 'DataList' })

export const statusSchema = z
  .object({
    url: z.string().nullable().describe('Null when no server runs, and a command answers for itself.'),
    servers: z.int().describe('The live servers on its PostgreSQL database. 0 on SQLite.'),
    version: z.string(),
    jobs: z.object({ pending: z.int(), running: z.int() }),
    warm: z
      .array(
        z.object({
          package: z.string(),
          port: z.int(),
          pid: z.int(),
          jobs: z.int().describe('That it is running now.'),
          idle_seconds: z.int(),
        }),
      )
      .describe('The services that this process keeps started.'),
    apps: z.array(appSchema),
  })
  .meta({ id: 'Status' })

export const logTailSchema = z
  .object({
    source: z
      .enum(['process', 'job', 'none'])
      .describe("The package's warm service; else its newest job; else nothing."),
    job_id: z.string().nullable(),
    text: z.string(),
  })
  .meta({ id: 'LogTail' })

export type ManifestEditRequest = z.infer<typeof manifestEditSchema>
export type EditedManifestView = z.infer<typeof editedManifestSchema>
export type Renaming = z.infer<typeof renamingSchema>
export type DataList = z.infer<typeof dataListSchema>
export type Status = z.infer<typeof statusSchema>
export type LogTailView = z.infer<typeof logTailSchema>
