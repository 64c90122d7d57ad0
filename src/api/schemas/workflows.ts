import { z } from 'zod'
import type { Port } from '../../model/types/port-type'
import { isRecord } from '../../model/values/value'
import {
  type Graph,
  type GraphEdge,
  type GraphNode,
  SLUG,
  SLUG_RULE,
  type WorkflowSignature,
} from '../../model/workflows/graph'
import type { Plan } from '../../model/workflows/plan-types'
import { FINDING_KINDS, type GraphReport } from '../../model/workflows/report'
import {
  accessFields,
  type ErrorDetail,
  fileInputs,
  orNull,
  ownerField,
  timestamp,
  values,
  valuesOrNull,
  visibilitySchema,
} from './common'
import { type JobStreamEvent, jobSchema, jobStatusSchema } from './jobs'

// These only describe. The model checks a graph, so that a malformed one gets a report.
const OBJECTS = { type: 'array', items: { type: 'object', additionalProperties: true } }
const objects = <T>(): z.ZodType<T[]> => z.custom<T[]>(Array.isArray).meta(OBJECTS)
const object = <T>(id: string, more = {}): z.ZodType<T> =>
  z.custom<T>(isRecord).meta({ id, type: 'object', ...more })

export const graphSchema = object<Graph>('Graph', { properties: { nodes: OBJECTS, edges: OBJECTS } })
export const planSchema = object<Plan>('Plan')
export const graphReportSchema = object<GraphReport>('GraphReport', {
  properties: {
    valid: { type: 'boolean' },
    ...Object.fromEntries(FINDING_KINDS.map((kind) => [kind, OBJECTS])),
  },
})

export const createWorkflowSchema = z.object({
  slug: z.string().regex(SLUG, SLUG_RULE),
  name: z.string().max(200).nullish().describe('The slug when left out.'),
  description: z.string().max(10_000).nullish(),
  owner: ownerField,
})

export const workflowSchema = z
  .object({
    id: z.string(),
    slug: z.string(),
    name: z.string(),
    description: z.string(),
    ...accessFields,
    chosen_visibility: visibilitySchema.describe('`visibility` is less while something that it uses is.'),
    latest_version: z.int().nullable().describe('Null until a version is saved.'),
    latest_version_id: z.string().nullable(),
    is_archived: z.boolean(),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: 'Workflow' })

export const workflowListSchema = z.object({ workflows: z.array(workflowSchema), total: z.int() })
export const workflowRemovalSchema = z.object({ slug: z.string(), versions: z.int(), runs: z.int() })
export const workflowLookupSchema = z.object({
  workflow_id: z.string(),
  slug: z.string(),
  owner: z.string(),
  version: z.int().nullable(),
})

export const saveVersionSchema = z.object({
  nodes: z.unknown().optional().meta(OBJECTS),
  edges: z.unknown().optional().meta(OBJECTS),
  base_version: z
    .int()
    .min(0)
    .nullish()
    .describe('The version that was edited, or 0 for none. The save is refused when there is a newer one.'),
})

const workflowVersionSummarySchema = z.object({
  id: z.string(),
  workflow_id: z.string(),
  slug: z.string(),
  version: z.int(),
  is_latest: z.boolean(),
  node_count: z.int(),
  created_by: z.string(),
  created_at: timestamp,
})

export const workflowVersionSchema = workflowVersionSummarySchema
  .extend({
    nodes: objects<GraphNode>(),
    edges: objects<GraphEdge>(),
    signature: object<WorkflowSignature>('WorkflowSignature', {
      description: 'Its `inputs` are what a run takes; with `outputs`, they are its ports as a node.',
    }),
  })
  .meta({ id: 'WorkflowVersion' })

export const workflowVersionListSchema = z.object({
  versions: z.array(workflowVersionSummarySchema),
  total: z.int(),
})

export const workflowFileSchema = z.object({ yaml: z.string() })

export const checkedFileSchema = z.object({
  slug: z.string().nullable(),
  name: z.string().nullable(),
  description: z.string().nullable(),
  graph: orNull(graphSchema).describe('Null when the file cannot be read. It may still be invalid.'),
  inputs: objects<Port>().describe('What a run takes. Empty unless the report is valid.'),
  report: graphReportSchema,
})

export const importReplySchema = z.object({
  workflow: workflowSchema,
  version: workflowVersionSchema,
  report: graphReportSchema,
  unchanged: z.boolean().describe('The newest version is this graph already, so none was added.'),
})

/** Strict, or inputs that were sent outside `inputs` would be dropped and their defaults used. */
export const startRunSchema = z.strictObject({
  inputs: valuesOrNull
    .optional()
    .describe('By the keys of the input nodes. A number may be text with a unit.'),
  file_inputs: fileInputs,
})

export const startFileRunSchema = startRunSchema.extend(workflowFileSchema.shape)

export const runStatusSchema = z.enum(['pending', 'running', 'completed', 'failed', 'cancelled'])

const nodeStateSchema = z.object({
  status: z.enum(['pending', 'running', 'success', 'failed', 'cancelled', 'skipped']),
  job_id: z.string().nullable().describe('Null for a node that has no job, or one for each item.'),
  outputs: valuesOrNull.describe('In the units of its ports. A file is {filename, size, sha256, uri}.'),
  error: z.string().nullable(),
  items: z.object({ done: z.int(), total: z.int() }).optional().describe('Of a node with `for_each`.'),
  run_id: z.string().optional().describe('Of a workflow node: the run of that workflow.'),
  attempts: z.int().optional(),
})

export const runSummarySchema = z
  .object({
    id: z.string(),
    workflow_id: z.string().nullable().describe('Null for the run of a file, as are the version and its id.'),
    workflow_version_id: z.string().nullable(),
    workflow_slug: z.string(),
    version: z.int().nullable(),
    status: runStatusSchema,
    user: z.string(),
    error_message: z.string().nullable(),
    first_failed_node_key: z.string().nullable(),
    replay_of: z.string().optional().describe('Only on a replay: the run that this one runs again.'),
    resumed_from: z.string().nullable(),
    qa_tracked: z.boolean(),
    created_at: timestamp,
    started_at: timestamp.nullable(),
    completed_at: timestamp.nullable(),
  })
  .meta({ id: 'WorkflowRunSummary' })

export const runSchema = runSummarySchema
  .extend({
    inputs: values.describe('In the units of the input nodes, with their defaults.'),
    given_inputs: values.describe('As the caller wrote them.'),
    input_files: jobSchema.shape.input_files,
    node_states: z.record(z.string(), nodeStateSchema),
    terminal_outputs: z.record(z.string(), values),
    plan_snapshot: planSchema,
  })
  .meta({ id: 'WorkflowRun' })

export const runListSchema = z.object({ runs: z.array(runSummarySchema), total: z.int() })

export const nodeJobListSchema = z.object({
  jobs: z.array(
    z.object({ item: z.int(), job_id: z.string(), status: jobStatusSchema, error: z.string().nullable() }),
  ),
  total: z.int(),
})

export type WorkflowView = z.infer<typeof workflowSchema>
export type WorkflowList = z.infer<typeof workflowListSchema>
export type WorkflowVersionSummary = z.infer<typeof workflowVersionSummarySchema>
export type WorkflowVersion = z.infer<typeof workflowVersionSchema>
export type WorkflowVersionList = z.infer<typeof workflowVersionListSchema>
export type WorkflowFile = z.infer<typeof workflowFileSchema>
export type CheckedFile = z.infer<typeof checkedFileSchema>
export type ImportReply = z.infer<typeof importReplySchema>
export type RunStatus = z.infer<typeof runStatusSchema>
export type NodeState = z.infer<typeof nodeStateSchema>
export type RunSummary = z.infer<typeof runSummarySchema>
export type RunView = z.infer<typeof runSchema>
export type RunList = z.infer<typeof runListSchema>
export type NodeJobList = z.infer<typeof nodeJobListSchema>

/** The `detail` of a 409 for a graph that is not valid: the report, with a message and `problemsOf` it. */
export type InvalidGraph = ErrorDetail & GraphReport

/** The `detail` of a 409 for a save whose `base_version` is no longer the newest. */
export type StaleSave = ErrorDetail & { latest_version: number }

type JobProgress = Extract<JobStreamEvent, { event: 'progress' }>['data']

/** The events of `GET /workflow-runs/{id}/events`. It starts with the whole `run`, and closes after `end`. */
export type RunStreamEvent =
  | { event: 'run'; data: RunView }
  | { event: 'status'; data: { status: RunStatus } }
  | { event: 'node'; data: { node_key: string; state: NodeState } }
  | { event: 'progress'; data: { node_key: string } & JobProgress }
  | { event: 'end'; data: RunView }
