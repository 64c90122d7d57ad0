import { Link } from '@tanstack/react-router'
import { Grid3x3, Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import type { HistoryLine } from '../../api/schemas/library'
import { grouped } from '../../model/wording'
import { useFunctionVersion } from '../api/packages'
import { useSession } from '../api/session'
import { JobStatusBadge } from '../jobs/JobStatusBadge'
import { Summary } from '../jobs/Summary'
import { rowsText } from '../sweeps/results/progress-text'
import { classes } from '../ui/classes'
import { formatDuration, toolTitle } from '../ui/format'
import { Timestamp } from '../ui/Timestamp'
import { Marks } from './Marks'
import { StarButton } from './StarButton'

/** On a tool's page, a job's row opens it in the form. Elsewhere it leads to the job's page. */
export interface InForm {
  openId: string | undefined
  onOpen: (id: string) => void
}

const LINK =
  'grid min-w-0 flex-1 grid-cols-[minmax(0,1fr)_auto] items-center gap-x-5 gap-y-1 py-2.5 pr-2 pl-4 -outline-offset-2 @2xl:grid-cols-[10rem_minmax(0,1fr)_auto]'
const PAGES = { job: '/jobs/$id', run: '/workflow-runs/$id', sweep: '/sweeps/$id' } as const

export function HistoryRow({ line, inForm }: { line: HistoryLine; inForm?: InForm }): ReactNode {
  const { id, kind } = line
  const { title, tool, version } = namesOf(line)
  const session = useSession()
  const time = <Timestamp at={line.created_at} brief />
  const content = (
    <>
      <div className="min-w-0">
        <div className="truncate font-medium">{inForm ? time : title}</div>
        <div className="truncate text-xs text-muted">
          {inForm ? 'Version' : tool} {version}
        </div>
        {session && line.user !== session.user && (
          <div className="truncate text-xs text-muted">By {line.user}</div>
        )}
      </div>
      <div className="min-w-0 @max-2xl:order-last @max-2xl:col-span-2">
        <Marks {...line} />
        {kind === 'job' ? <JobDetails job={line} /> : <ParentDetails line={line} />}
      </div>
      <div className="flex flex-col items-end gap-0.5 text-xs text-muted">
        <JobStatusBadge status={line.status} />
        {inForm ? kind === 'job' && line.duration_ms !== null && formatDuration(line.duration_ms) : time}
      </div>
    </>
  )
  return (
    <li
      className={classes(
        'flex items-center pr-2 hover:bg-sunken',
        inForm?.openId === id && 'bg-accent/5 shadow-[inset_2px_0_var(--color-accent)]',
      )}
    >
      {inForm && kind === 'job' ? (
        <Link to="." search={{ job: id }} onClick={() => inForm.onOpen(id)} className={LINK}>
          {content}
        </Link>
      ) : (
        <Link to={PAGES[kind]} params={{ id }} className={LINK}>
          {content}
        </Link>
      )}
      <StarButton target={{ id }} starred={line.starred} />
    </li>
  )
}

const workflowWord = (version: string | number | null): string =>
  version === null ? 'From a file' : 'Version'

function namesOf(line: HistoryLine): { title: string; tool: string; version: string | number | null } {
  if (line.kind === 'job')
    return {
      title: toolTitle(line.package_name, line.function_name),
      tool: line.package_name,
      version: line.version,
    }
  if (line.kind === 'run')
    return { title: line.workflow_slug, tool: workflowWord(line.version), version: line.version }
  const { function_name, name, version } = line.target
  return function_name
    ? { title: toolTitle(name, function_name), tool: name, version }
    : { title: name, tool: workflowWord(version), version }
}

function JobDetails({ job }: { job: HistoryLine & { kind: 'job' } }): ReactNode {
  const ports = useFunctionVersion(job.function_id).data?.ports
  return (
    <>
      {job.error ? (
        <div className="truncate">{job.error}</div>
      ) : (
        <Summary values={job.result} ports={ports?.outputs} />
      )}
      <div className="text-xs">
        <Summary values={job.given_inputs} ports={ports?.inputs} />
      </div>
    </>
  )
}

function ParentDetails({ line }: { line: HistoryLine & { kind: 'run' | 'sweep' } }): ReactNode {
  const Icon = line.kind === 'run' ? Workflow : Grid3x3
  return (
    <>
      <div className="flex items-center gap-1.5">
        <Icon size={14} className="shrink-0 text-muted" />
        <span className="truncate">{line.kind === 'run' ? 'Workflow run' : sweepWords(line)}</span>
      </div>
      <div className="truncate text-xs text-muted">
        {line.kind === 'run' ? line.error_message : (line.error ?? line.source)}
      </div>
    </>
  )
}

function sweepWords({ total, completed, failed, is_seek }: HistoryLine & { kind: 'sweep' }): string {
  if (is_seek) return 'Goal seek'
  const rows = `Sweep of ${rowsText(total)}`
  if (completed === total) return rows
  return `${rows}: ${grouped(completed)} completed${failed > 0 ? `, ${grouped(failed)} failed` : ''}`
}
