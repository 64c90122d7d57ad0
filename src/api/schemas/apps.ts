import { z } from 'zod'
import { okSchema } from './common'

// These routes keep the shapes that Toes tools expect: bare lists, times in epoch milliseconds, and
// `{error}` with 400 or 404. Their streams send unnamed events.
// Outside the route table: `/api/tools/{tool}/*` is passed to a tool, and `/tool/{name}?…` redirects to it.

const epochMs = z.number().describe('Milliseconds since 1970.')

export const appSchema = z
  .object({
    name: z.string(),
    state: z.enum(['invalid', 'stopped', 'starting', 'running', 'stopping']),
    icon: z.string(),
    tool: z
      .union([z.literal(true), z.string()])
      .optional()
      .describe("Only for a tool: its tab's label, or true when that is its name."),
    port: z.int().optional(),
    pid: z.int().optional(),
    started: epochMs.optional(),
    error: z.string().optional().describe('What last went wrong. Its first line stands alone.'),
    url: z.string().nullable().describe('Its own origin. Null when no server is running.'),
    description: z.string(),
    package_id: z.string(),
    version: z.string().nullable().describe('The active version. Null when it is invalid.'),
    stopped_by_hand: z.boolean(),
    live_folder: z.string().nullable().describe('The folder, while `serve --tools` serves it.'),
  })
  .meta({ id: 'App' })

export const appActionSchema = okSchema.extend({ app: appSchema })

export const appErrorSchema = z.object({ error: z.string() }).meta({ id: 'AppError' })

export const appLogEntrySchema = z
  .object({
    time: epochMs,
    text: z.string().describe('One line, without its end.'),
    kind: z.enum(['stdout', 'stderr', 'host']),
  })
  .meta({ id: 'AppLogEntry' })

export const appVersionSchema = z
  .object({
    version: z.string(),
    version_id: z.string(),
    created: epochMs,
    origin: z.string(),
    is_active: z.boolean(),
    is_yanked: z.boolean(),
    folder: z.string().nullable().describe('Its name in `APPS_DIR/<name>/`, while it is on disk.'),
  })
  .meta({ id: 'AppVersion' })

export const appVariableSchema = z.object({ key: z.string(), value: z.string() })

const appEventSchema = z.object({
  type: z.enum(['app:start', 'app:stop', 'app:activate', 'app:create', 'app:delete']),
  app: z.string(),
  time: epochMs,
})

export type App = z.infer<typeof appSchema>
export type AppAction = z.infer<typeof appActionSchema>
export type AppLogEntry = z.infer<typeof appLogEntrySchema>
export type AppVersion = z.infer<typeof appVersionSchema>
export type AppVariable = z.infer<typeof appVariableSchema>
export type AppEvent = z.infer<typeof appEventSchema>
