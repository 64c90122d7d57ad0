import { z } from 'zod'
import { FIRING_STATUSES, IF_MISSED, SCHEDULE_KINDS, TRIGGERS } from '../../model/schedules/firing'
import { fileInputs, orNull, timestamp, values, valuesOrNull } from './common'

const ifMissed = z
  .enum(IF_MISSED)
  .describe('After times that passed with no server awake: run once, or wait for the next.')

export const newScheduleSchema = z.strictObject({
  name: z.string().optional(),
  package: z
    .string()
    .optional()
    .describe('With `function`. A name follows the newest version; `name@version` pins one.'),
  function: z.string().optional(),
  workflow: z
    .string()
    .optional()
    .describe('In place of both. A slug follows the newest version; `slug@version` pins one.'),
  cron: z.string().describe('Five fields, as in `30 6 * * MON-FRI`.'),
  time_zone: z.string().max(100).optional().describe("An IANA name. By default the server's."),
  if_missed: ifMissed.optional(),
  inputs: valuesOrNull.optional().describe('A number may be text with a unit.'),
  file_inputs: fileInputs,
})

export const firingSchema = z
  .object({
    id: z.string(),
    triggered_by: z.enum(TRIGGERS),
    due_at: timestamp.nullable().describe('Null for one started by hand.'),
    status: z.enum(FIRING_STATUSES),
    started_at: timestamp,
    duration_ms: z.number().nullable(),
    version: z.string().nullable(),
    job_id: z.string().nullable(),
    run_id: z.string().nullable(),
    exit_code: z.int().nullable().describe("Of an app's cron job."),
    error: z.string().nullable(),
    output: z.string().nullable().describe("The end of what an app's cron job printed. Null in `last_run`."),
  })
  .meta({ id: 'Firing' })

export const scheduleSchema = z
  .object({
    id: z.string(),
    name: z.string().describe("For an app's cron job, `app:job`."),
    kind: z.enum(SCHEDULE_KINDS),
    package: z.string().nullable(),
    function: z.string().nullable(),
    workflow: z.string().nullable(),
    pinned_version: z.string().nullable().describe('Null follows the newest.'),
    cron: z.string().nullable(),
    in_words: z.string().nullable(),
    time_zone: z.string(),
    if_missed: ifMissed,
    state: z.enum(['idle', 'running', 'disabled']).describe('`disabled`: paused, or with an `error`.'),
    is_paused: z.boolean(),
    error: z.string().nullable().describe('Why a cron file cannot run.'),
    next_times: z.array(timestamp),
    last_run: orNull(firingSchema),
    inputs: values,
    input_files: z.record(z.string(), z.object({ filename: z.string(), upload_id: z.string() })),
    created_at: timestamp,
    is_firing: z.boolean().describe('False when no server is running, so that nothing fires.'),
  })
  .meta({ id: 'Schedule' })

export const scheduleListSchema = z.object({ schedules: z.array(scheduleSchema) })
export const firingListSchema = z.object({ firings: z.array(firingSchema), total: z.int() })

export type NewScheduleBody = z.infer<typeof newScheduleSchema>
export type FiringView = z.infer<typeof firingSchema>
export type FiringList = z.infer<typeof firingListSchema>
export type ScheduleView = z.infer<typeof scheduleSchema>
export type ScheduleList = z.infer<typeof scheduleListSchema>
