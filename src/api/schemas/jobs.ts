import { z } from 'zod'
import { JOB_STATUSES } from '../../model/job'
import { fileInputs, timestamp, values, valuesOrNull } from './common'

export const jobStatusSchema = z.enum(JOB_STATUSES)

const errorDetail = z.object({ error: z.string(), type: z.string(), traceback: z.string().nullable() })

const progressSchema = z.object({
  step: z.number().nullable(),
  total: z.number().nullable(),
  message: z.string().nullable(),
})

const fileSchema = z.object({
  filename: z.string(),
  size: z.int(),
  sha256: z.string(),
  uri: z.string().describe('A path on this server, starting with /api.'),
})

export const uploadSchema = z
  .object({
    upload_id: z.string(),
    var_name: z.string(),
    filename: z.string(),
    extension: z.string(),
    size_bytes: z.int(),
  })
  .meta({ id: 'Upload' })

/** Strict, or inputs that were sent outside `payload` would be dropped and their defaults used. */
export const executeSchema = z.strictObject(
  {
    payload: valuesOrNull
      .optional()
      .describe('The inputs that are not files. A number may be text with a unit.'),
    file_inputs: fileInputs,
  },
  {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `Put the inputs inside "payload"; ${issue.keys.join(', ')} is outside it`
        : undefined,
  },
)

export const waitQuery = z.object({
  wait: z.coerce.number().min(0).optional().describe('Seconds to wait for the end.'),
})

export const acceptedJobSchema = z.object({ job_id: z.string(), status: jobStatusSchema })

const cachedFrom = z
  .string()
  .optional()
  .describe('Only on a cache hit: the job whose result this one reuses.')

export const jobResultSchema = z
  .object({
    job_id: z.string(),
    status: z.enum(['pending', 'running', 'completed', 'failed']),
    inputs: values,
    result: valuesOrNull,
    error: z.string().nullable(),
    error_detail: errorDetail.nullable(),
    duration_ms: z.number().nullable(),
    memory_used_mb: z.number().nullable(),
    cached_from: cachedFrom,
    output_files: z
      .record(z.string(), fileSchema)
      .optional()
      .describe('Where to download each file output, also one too large for `result._output_files`.'),
  })
  .meta({ id: 'JobResult' })

export const jobSummarySchema = z
  .object({
    id: z.string(),
    status: jobStatusSchema,
    package_id: z.string(),
    package_name: z.string(),
    version_id: z.string(),
    version: z.string(),
    function_id: z.string(),
    function_name: z.string(),
    user: z.string(),
    parent_id: z.string().nullable().describe('The workflow run that it is part of.'),
    given_inputs: valuesOrNull.describe('As the caller wrote them. In a list, null when they are large.'),
    result: valuesOrNull.describe('The outputs that are not files. In a list, null when they are large.'),
    error: z.string().nullable(),
    duration_ms: z.number().nullable(),
    cached_from: cachedFrom,
    created_at: timestamp,
    started_at: timestamp.nullable(),
    completed_at: timestamp.nullable(),
  })
  .meta({ id: 'JobSummary' })

export const jobSchema = jobSummarySchema
  .extend({
    job_id: z.string(),
    given_inputs: values,
    inputs: values.describe('As the function received them, in the units of its ports.'),
    input_files: z.record(z.string(), fileSchema.extend({ upload_id: z.string() })),
    output_files: z.record(z.string(), fileSchema),
    artifacts: z.record(z.string(), fileSchema),
    error_detail: errorDetail.nullable(),
    progress: progressSchema.nullable(),
    partial_outputs: valuesOrNull.describe(
      'The outputs so far, of a job that streams and has not completed.',
    ),
    memory_used_mb: z.number().nullable(),
    attempts: z.int(),
    replay_of: z.string().optional().describe('Only on a replay: the job that this one runs again.'),
    checksum: z.string(),
    interpreter: z.string().nullable(),
    dependencies: z.array(z.string()),
    sandboxed: z.boolean().nullable().describe('Null until the job has ended, or when it never started.'),
  })
  .meta({ id: 'Job' })

export const jobListSchema = z.object({ jobs: z.array(jobSummarySchema), total: z.int() })

export const logsSchema = z.object({
  entries: z.array(z.object({ kind: z.enum(['stdout', 'stderr']), chunk: z.string() })),
  next_index: z.int(),
  done: z.boolean(),
})

export type Upload = z.infer<typeof uploadSchema>
export type AcceptedJob = z.infer<typeof acceptedJobSchema>
export type JobResult = z.infer<typeof jobResultSchema>
export type JobSummary = z.infer<typeof jobSummarySchema>
export type JobView = z.infer<typeof jobSchema>
export type JobList = z.infer<typeof jobListSchema>
export type JobLogs = z.infer<typeof logsSchema>
export type FileView = z.infer<typeof fileSchema>

/** The events of `GET /jobs/{id}/events`. It replays the log so far, and closes after `end`. */
export type JobStreamEvent =
  | { event: 'status'; data: { status: JobView['status'] } }
  | { event: 'log'; data: JobLogs['entries'][number] }
  | { event: 'progress'; data: z.infer<typeof progressSchema> }
  | { event: 'outputs'; data: JobView['inputs'] }
  | { event: 'end'; data: JobView }
