import { type Sheet, type SheetColumn, type SheetRow, statusOf } from '../../engine/sweeps/sheet'
import { writeJson } from '../../model/json'
import type { Value } from '../../model/values/value'
import type { SweepHead } from '../../store/sweeps/sweep-record'
import type { SweepColumn, SweepRow, SweepSummary, SweepView } from '../schemas/sweeps'

const LONGEST_CELL = 500

export function sweepSummary(sweep: SweepHead): SweepSummary {
  const { label, status } = sweep
  return {
    id: sweep.id,
    status: status === 'preparing' ? 'running' : status,
    target: {
      kind: sweep.functionName === null ? 'workflow' : 'function',
      name: label.name,
      version: label.version,
      version_id: sweep.versionId,
      package_id: sweep.packageId,
      workflow_id: sweep.workflowId,
      function_name: sweep.functionName,
    },
    source: label.source,
    is_seek: label.isSeek ?? false,
    user: sweep.owner,
    total: sweep.total,
    completed: sweep.completed,
    failed: sweep.failed,
    error: sweep.error,
    created_at: sweep.createdAt,
    started_at: sweep.startedAt,
    completed_at: sweep.completedAt,
  }
}

export function columnView({ key, role, name, header, unit, type, numeric }: SheetColumn): SweepColumn {
  return { key, role, name, header, unit, type, numeric }
}

export function sweepView({ sweep, columns }: Sheet): SweepView {
  const { fixed, vary } = sweep.setup
  return { ...sweepSummary(sweep), columns: columns.map(columnView), inputs: fixed, vary }
}

export function cellView(cell: Value): Value {
  const text = typeof cell === 'object' ? writeJson(cell) : cell
  return typeof text === 'string' && text.length > LONGEST_CELL
    ? `${text.slice(0, LONGEST_CELL).toWellFormed()}…`
    : cell
}

export function rowView({ sweep, columns }: Sheet, row: SheetRow): SweepRow {
  const childId = row.result?.childId ?? null
  const isRun = sweep.functionName === null
  return {
    index: row.item,
    line: row.source.line,
    status: statusOf(row),
    cells: columns.map(({ cellOf }) => cellView(cellOf(row))),
    error: row.result?.error ?? null,
    job_id: isRun ? null : childId,
    run_id: isRun ? childId : null,
  }
}
