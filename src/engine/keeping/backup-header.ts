import { z } from 'zod'

export const HEADER_FILE = 'toolcrib-backup.json'
export const BACKUP_FORMAT = 1

export const headerSchema = z.object({
  format: z.int(),
  schema: z.int(),
  toolcrib: z.string(),
  created_at: z.string(),
  secrets: z.boolean(),
})

export type BackupHeader = z.infer<typeof headerSchema>
