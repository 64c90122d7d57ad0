import { z } from 'zod'
import { DISK_KINDS, type DiskKind } from '../../model/disk-kinds'
import { EXPORT_FORMATS } from '../../model/exports/formats'
import { timestamp } from './common'

const bytes = z.number()

export const diskUseSchema = z
  .object({
    home: z.string(),
    total: bytes,
    free: bytes.describe("On the home's disk."),
    kinds: z.array(z.object({ kind: z.enum(Object.keys(DISK_KINDS) as [DiskKind]), bytes })),
    packages: z
      .array(
        z.object({
          id: z.string(),
          name: z.string(),
          jobs: z.int(),
          versions: z.int(),
          bytes: z.object({ history: bytes, files: bytes, source: bytes, data: bytes, images: bytes }),
          total: bytes,
        }),
      )
      .describe('The largest first. What two packages share counts for both.'),
  })
  .meta({ id: 'DiskUse' })

const freed = z.object({ count: z.int(), bytes })

export const pruneSchema = z
  .object({
    dry_run: z.boolean(),
    before: timestamp,
    jobs: z.int().describe('With those of the runs and sweeps.'),
    runs: z.int(),
    sweeps: z.int(),
    drafts: z.int(),
    uploads: z.int(),
    files: freed,
    caches: freed.describe('Python environments and laid-out code.'),
    spared: z.int().describe('Jobs, runs and sweeps that are as old, and stay.'),
  })
  .meta({ id: 'Prune' })

const census = z.object({
  packages: z.int(),
  workflows: z.int(),
  jobs: z.int(),
  runs: z.int(),
  unfinished: z.int().describe('Jobs that are waiting or running.'),
})

export const restorePlanSchema = z
  .object({
    id: z.string(),
    created_at: timestamp,
    toolcrib: z.string().describe('The version that made the backup.'),
    secrets: z.boolean(),
    backup: census,
    current: census,
    lost_packages: z.array(z.string()).describe('Here now, and not in the backup.'),
    users: z.object({ backup: z.int(), current: z.int() }).describe('Accounts, not counting `local`.'),
  })
  .meta({ id: 'RestorePlan' })

export const restoredSchema = z.object({
  replaced: z.string().describe('The folder that holds the home as it was.'),
})

export const exportFormatSchema = z.enum(EXPORT_FORMATS)

export const exportListSchema = z
  .object({
    outputs: z.array(
      z.object({
        name: z.string(),
        formats: z
          .array(exportFormatSchema)
          .describe('The default first. None for a file, which is sent as it is.'),
      }),
    ),
  })
  .meta({ id: 'ExportList' })

export const exportFolderSchema = z
  .object({ name: z.string(), path: z.string(), format: exportFormatSchema.nullable() })
  .meta({ id: 'ExportFolder' })

export const exportFolderListSchema = z.object({ folders: z.array(exportFolderSchema) })

export const sentSchema = z.object({ path: z.string() })

export type DiskUseView = z.infer<typeof diskUseSchema>
export type PruneView = z.infer<typeof pruneSchema>
export type RestorePlan = z.infer<typeof restorePlanSchema>
export type Restored = z.infer<typeof restoredSchema>
export type ExportList = z.infer<typeof exportListSchema>
export type ExportFolderView = z.infer<typeof exportFolderSchema>
export type ExportFolderList = z.infer<typeof exportFolderListSchema>
export type Sent = z.infer<typeof sentSchema>
