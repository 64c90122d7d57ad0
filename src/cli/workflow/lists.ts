import type { RunList, RunStatus, WorkflowList } from '../../api/schemas/workflows'
import { byColumn, noteIfStranger } from '../access/caller'
import { localTime, table } from '../layout'
import { LARGEST_PAGE } from '../lookup'
import { noteRest } from '../note-rest'
import type { Session } from '../session'
import { runDuration, workflowName } from './run-text'

export type RunFilters = { status?: RunStatus; limit: number; offset: number }

export async function listWorkflows(session: Session, { all }: { all?: boolean }): Promise<void> {
  const api = await session.api()
  const list: WorkflowList = { workflows: [], total: 0 }
  for (let page = 1; page === 1 || (page - 1) * LARGEST_PAGE < list.total; page++) {
    const query = { page, per_page: LARGEST_PAGE, include_archived: all }
    const { workflows, total } = await api.get<WorkflowList>('/workflows', { query })
    list.workflows.push(...workflows)
    list.total = total
  }
  const rows = list.workflows.map(({ reference, latest_version, name, is_archived, updated_at }) => [
    reference,
    String(latest_version ?? 'none'),
    localTime(updated_at),
    is_archived ? `${name} (archived)` : name,
  ])
  session.terminal.result(
    list,
    rows.length > 0 ? table([['SLUG', 'VERSION', 'CHANGED', 'NAME'], ...rows]) : '',
  )
  if (!(await noteIfStranger(session)) && rows.length === 0)
    session.terminal.note('No workflows. "toolcrib workflow import FILE" saves one.')
}

export async function listRuns(
  session: Session,
  workflow: string | undefined,
  filters: RunFilters,
): Promise<void> {
  const list = await (await session.api()).get<RunList>('/workflow-runs', { query: { workflow, ...filters } })
  const by = await byColumn(session, list.runs)
  const rows = list.runs.map((run) => [
    run.id,
    run.status,
    workflowName(run),
    ...by.cell(run),
    localTime(run.created_at),
    runDuration(run),
  ])
  const heading = ['RUN', 'STATUS', 'WORKFLOW', ...by.heading, 'CREATED', 'DURATION']
  session.terminal.result(list, rows.length > 0 ? table([heading, ...rows]) : '')
  noteRest(session, 'runs', filters.offset, rows.length, list.total)
}
