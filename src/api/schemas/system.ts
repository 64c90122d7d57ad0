import { z } from 'zod'
import { reportSchema } from './common'

export const aboutSchema = z.object({ message: z.string(), status: z.string(), version: z.string() })

export const doctorSchema = z.object({ version: z.string(), home: z.string(), report: reportSchema })

export const displaySettingsSchema = z.object({
  map_tiles: z.string().nullable(),
  map_attribution: z.string().nullable(),
})

export type DisplaySettings = z.infer<typeof displaySettingsSchema>
export type Diagnosis = z.infer<typeof doctorSchema>
