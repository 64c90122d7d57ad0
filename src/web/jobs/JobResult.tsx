import { useMutation } from '@tanstack/react-query'
import { ShieldOff, Square } from 'lucide-react'
import type { ReactNode } from 'react'
import type { FileView, JobView } from '../../api/schemas/jobs'
import { apiPath } from '../../client/api-client'
import { hasEnded } from '../../model/job'
import type { Port } from '../../model/types/port-type'
import type { Values } from '../../model/values/value'
import { api } from '../api/client'
import { useJobStream } from '../api/use-job-stream'
import { ExportButton } from '../storage/ExportButton'
import { Badge } from '../ui/Badge'
import { Button } from '../ui/Button'
import { CodeBlock } from '../ui/CodeBlock'
import { classes } from '../ui/classes'
import { formatDuration } from '../ui/format'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { ErrorNotice } from '../ui/states'
import { ValueList } from '../widgets/ValueList'
import { Elapsed } from './Elapsed'
import { FileList } from './FileList'
import { JobStatusBadge } from './JobStatusBadge'
import { LogView } from './LogView'
import { ProgressView } from './ProgressView'

const NONE: Values = {}

interface JobResultProps {
  job: JobView
  /** Of the version that ran the job, as another's units may differ. */
  outputs: Port[]
  /** Why the result is not that of the form beside it. It is dimmed while there is a reason. */
  outdated?: ReactNode
  aside?: ReactNode
}

/** A job as it runs, and what came of it. Give it the job's id as its key. */
export function JobResult({ job, outputs, outdated, aside }: JobResultProps): ReactNode {
  const { log, progress, outputs: streamed, interruption } = useJobStream(job.id)
  const cancel = useMutation({ mutationFn: () => api.post(apiPath`/jobs/${job.id}/cancel`) })
  const isLive = !hasEnded(job.status)

  const status = (
    <>
      {job.sandboxed === false && (
        <Badge tone="warn" title="This job could reach the server's files and network. See toolcrib doctor.">
          <ShieldOff size={12} /> No sandbox
        </Badge>
      )}
      {job.cached_from && (
        <Badge tone="accent" title={`Nothing ran: this is the result of job ${job.cached_from}.`}>
          From the cache
        </Badge>
      )}
      {isLive && <Elapsed since={job.started_at ?? job.created_at} />}
      {job.duration_ms !== null && (
        <span className="text-xs text-muted">{formatDuration(job.duration_ms)}</span>
      )}
      <span aria-live="polite" className="flex">
        <JobStatusBadge status={job.status} />
      </span>
      {isLive && (
        <Button small icon={Square} busy={cancel.isPending} onClick={() => cancel.mutate()}>
          Cancel
        </Button>
      )}
      {!isLive && <ExportButton small kind="jobs" id={job.id} />}
      {aside}
    </>
  )

  return (
    <Panel title="Result" aside={status}>
      <div className="flex flex-col gap-4 p-4">
        {outdated}
        {isLive && cancel.error && <ErrorNotice error={cancel.error} />}
        {interruption && <Notice tone="warn">Live updates have stopped. {interruption}</Notice>}
        {isLive && (
          <ProgressView
            progress={progress ?? job.progress}
            idleText={job.status === 'pending' ? 'Waiting for its turn…' : 'Working…'}
          />
        )}
        <div className={classes('flex flex-col gap-4 empty:hidden', !isLive && !!outdated && 'opacity-45')}>
          <Outcome job={job} outputs={outputs} streamed={streamed} />
        </div>
        {log.length > 0 && <LogView log={log} filename={`job-${job.id}.log`} />}
      </div>
    </Panel>
  )
}

/** One tree for a job's whole life, so that an open tab or a sorted table outlasts its end. */
function Outcome({ job, outputs, streamed }: JobResultProps & { streamed: Values | null }): ReactNode {
  const { result, error, error_detail: detail } = job
  const isLive = !hasEnded(job.status)
  const values = result ?? (isLive ? streamed : null) ?? job.partial_outputs ?? NONE
  const isEmpty = [values, job.output_files, job.artifacts].every((part) => Object.keys(part).length === 0)
  const hasValues = Object.keys(values).length > 0
  const isShown = ([name]: [string, FileView]): boolean =>
    outputs.some((port) => port.name === name && port.widget)
  const otherFiles = Object.entries(job.output_files).filter((file) => !isShown(file))
  return (
    <>
      {error && <Notice tone={job.status === 'cancelled' ? 'neutral' : 'bad'}>{error}</Notice>}
      {detail?.traceback && <CodeBlock name="the traceback">{detail.traceback}</CodeBlock>}
      {job.status === 'completed' && isEmpty && <p className="text-muted">The function returned nothing.</p>}
      {hasValues && !result && !isLive && (
        <Notice tone="warn">
          <strong className="font-medium">Partial outputs.</strong> The job did not complete, so these are not
          a result.
        </Notice>
      )}
      {(hasValues || otherFiles.length < Object.keys(job.output_files).length) && (
        <div className={classes('-my-2', !result && !isLive && 'border-l-2 border-warn pl-3')}>
          <ValueList values={values} ports={outputs} files={job.output_files} />
        </div>
      )}
      <FileList title="Files" files={Object.fromEntries(otherFiles)} />
      <FileList title="Artifacts" files={job.artifacts} />
    </>
  )
}
