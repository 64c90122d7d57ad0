import type { Selectable } from 'kysely'
import { parseJson, writeJson } from '../../model/json'
import type { Values } from '../../model/values/value'
import { fromJson, toJson } from '../job-record'
import type { RunStatus, Tables } from '../schema'
import type { UploadedFile } from '../uploads'
import type { Planned } from './versions'

export interface NodeState {
  status: 'pending' | 'running' | 'success' | 'failed' | 'cancelled' | 'skipped'
  outputs?: Values
  /** The outputs on a side that was not taken. What they feed is skipped. */
  untaken?: string[]
  error?: string
  jobId?: string
  attempts?: number
  items?: { done: number; total: number }
  /** Of a workflow node. */
  runId?: string
}

export type NodeStates = ReadonlyMap<string, NodeState>

export interface RunFailure {
  /** Null when no node is to blame. */
  nodeKey: string | null
  message: string
}

export interface RunEnding {
  status: Exclude<RunStatus, 'pending' | 'running'>
  failure: RunFailure | null
  nodeStates: NodeStates
}

/** What a list shows of a run. */
export interface RunHead {
  id: string
  workflowId: string | null
  versionId: string | null
  slug: string
  version: number | null
  owner: string
  status: RunStatus
  cancelRequested: boolean
  isTracked: boolean
  /** Of the run of a workflow node. */
  parent: { id: string; step: string } | null
  resumedFrom: string | null
  /** The run that this one runs again. */
  replayOf?: string
  createdAt: string
  completedAt: string | null
  failure: RunFailure | null
}

export interface Run extends RunHead {
  givenInputs: Values
  inputs: Values
  inputFiles: Record<string, UploadedFile>
  /** Of the run of a file, which has no version. */
  unsaved: Planned | null
  /** Null until it has ended. */
  nodeStates: NodeStates | null
}

type RunRow = Selectable<Tables['workflow_runs']>

export const HEAD_COLUMNS = [
  ...['id', 'workflow_id', 'version_id', 'slug', 'version', 'owner', 'status', 'cancel_requested'],
  ...[
    'is_tracked',
    'parent_id',
    'step',
    'resumed_from',
    'replay_of',
    'created_at',
    'completed_at',
    'failure',
  ],
] as const

export function fromHeadRow(row: Pick<RunRow, (typeof HEAD_COLUMNS)[number]>): RunHead {
  return {
    id: row.id,
    workflowId: row.workflow_id,
    versionId: row.version_id,
    slug: row.slug,
    version: row.version,
    owner: row.owner,
    status: row.status,
    cancelRequested: row.cancel_requested === 1,
    isTracked: row.is_tracked === 1,
    parent: row.parent_id && row.step ? { id: row.parent_id, step: JSON.parse(row.step) } : null,
    resumedFrom: row.resumed_from,
    replayOf: row.replay_of ?? undefined,
    createdAt: row.created_at,
    completedAt: row.completed_at,
    failure: fromJson(row.failure),
  }
}

export function fromRunRow(row: RunRow): Run {
  return {
    ...fromHeadRow(row),
    givenInputs: parseJson(row.given_inputs),
    inputs: parseJson(row.inputs),
    inputFiles: parseJson(row.input_files),
    unsaved: fromJson(row.unsaved),
    nodeStates: row.node_states === null ? null : new Map(parseJson<[string, NodeState][]>(row.node_states)),
  }
}

/** Of a run that has not ended. */
export function toRunRow(run: Run, worker: string): RunRow {
  return {
    id: run.id,
    workflow_id: run.workflowId,
    version_id: run.versionId,
    slug: run.slug,
    version: run.version,
    owner: run.owner,
    status: run.status,
    worker,
    cancel_requested: 0,
    is_tracked: 0,
    parent_id: run.parent?.id ?? null,
    step: run.parent && JSON.stringify(run.parent.step),
    resumed_from: run.resumedFrom,
    replay_of: run.replayOf ?? null,
    created_at: run.createdAt,
    completed_at: null,
    failure: null,
    input_files: writeJson(run.inputFiles),
    given_inputs: writeJson(run.givenInputs),
    inputs: writeJson(run.inputs),
    unsaved: toJson(run.unsaved),
    node_states: null,
  }
}
