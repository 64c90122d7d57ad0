import type { Selectable } from 'kysely'
import { parseJson, writeJson } from '../../model/json'
import type { Question } from '../../model/seek/search'
import type { Column, Signature } from '../../model/sweeps/columns'
import type { Values } from '../../model/values/value'
import type { Planned } from '../workflows/versions'
import type { SweepStatus, SweepTables } from './tables'

export interface SweepLabel {
  /** Of the package or workflow. */
  name: string
  version: string | null
  /** The name of the table, or the ranges. */
  source: string
  isSeek?: boolean
}

/** All that makes the inputs of a row, apart from the pages of a table. Only a goal seek's changes. */
export interface SweepSetup {
  signature: Signature
  /** Of the table or the grid, in its order. */
  columns: Column[]
  /** Empty for a table. */
  vary: { input: string; range: string; count: number }[]
  fixed: Values
  files: Record<string, { uploadId: string; filename: string }>
  /** A workflow file, which has no version. */
  unsaved: (Planned & { pinnedIds: string[] }) | null
  /** Of a goal seek. It has a row for each position, and gets more as it goes. */
  seek?: { question: Question; positions: number[] }
}

/** What a list shows of a sweep. */
export interface SweepHead {
  id: string
  owner: string
  packageId: string | null
  workflowId: string | null
  versionId: string | null
  /** Null for a workflow. */
  functionName: string | null
  status: SweepStatus
  worker: string
  cancelRequested: boolean
  total: number
  completed: number
  failed: number
  createdAt: string
  startedAt: string
  completedAt: string | null
  error: string | null
  label: SweepLabel
}

export interface Sweep extends SweepHead {
  outputs: Column[]
  setup: SweepSetup
}

type SweepRow = Selectable<SweepTables['sweeps']>

export const HEAD_COLUMNS = [
  ...['id', 'owner', 'package_id', 'workflow_id', 'version_id', 'function_name', 'status', 'worker'],
  ...['cancel_requested', 'total', 'completed', 'failed', 'created_at', 'started_at', 'completed_at'],
  ...['error', 'label'],
] as const

export function fromHeadRow(row: Pick<SweepRow, (typeof HEAD_COLUMNS)[number]>): SweepHead {
  return {
    id: row.id,
    owner: row.owner,
    packageId: row.package_id,
    workflowId: row.workflow_id,
    versionId: row.version_id,
    functionName: row.function_name,
    status: row.status,
    worker: row.worker,
    cancelRequested: row.cancel_requested === 1,
    total: row.total,
    completed: row.completed,
    failed: row.failed,
    createdAt: row.created_at,
    startedAt: row.started_at,
    completedAt: row.completed_at,
    error: row.error && JSON.parse(row.error),
    label: JSON.parse(row.label),
  }
}

export function fromSweepRow(row: SweepRow): Sweep {
  return { ...fromHeadRow(row), outputs: parseJson(row.outputs), setup: parseJson(row.setup) }
}

/** Of a sweep that has not begun. */
export function toSweepRow(sweep: Sweep): SweepRow {
  return {
    id: sweep.id,
    owner: sweep.owner,
    package_id: sweep.packageId,
    workflow_id: sweep.workflowId,
    version_id: sweep.versionId,
    function_name: sweep.functionName,
    status: sweep.status,
    worker: sweep.worker,
    cancel_requested: 0,
    total: sweep.total,
    completed: 0,
    failed: 0,
    created_at: sweep.createdAt,
    started_at: sweep.startedAt,
    completed_at: null,
    error: null,
    label: JSON.stringify(sweep.label),
    outputs: writeJson(sweep.outputs),
    setup: writeJson(sweep.setup),
  }
}
