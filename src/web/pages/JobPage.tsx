import { Link, useParams } from '@tanstack/react-router'
import { SquarePen } from 'lucide-react'
import type { ReactNode } from 'react'
import type { JobView } from '../../api/schemas/jobs'
import { useJob } from '../api/jobs'
import { useFunctionVersion, useLinkTo } from '../api/packages'
import { CalculationActions } from '../compare/CalculationActions'
import { subjectOf } from '../compare/subject'
import { FileList } from '../jobs/FileList'
import { JobResult } from '../jobs/JobResult'
import { AnnotationBar } from '../library/AnnotationBar'
import { Badge } from '../ui/Badge'
import { buttonClass } from '../ui/Button'
import { Facts } from '../ui/Facts'
import { toolTitle } from '../ui/format'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'
import { Loaded, LoadedPage } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'
import { ValueList } from '../widgets/ValueList'

export function JobPage(): ReactNode {
  const job = useJob(useParams({ from: '/jobs/$id' }).id)
  return <LoadedPage query={job}>{(loaded) => <JobRecord job={loaded} />}</LoadedPage>
}

function JobLink({ id }: { id: string }): ReactNode {
  return (
    <Link to="/jobs/$id" params={{ id }} className="link">
      <code className="text-xs">{id}</code>
    </Link>
  )
}

function JobRecord({ job }: { job: JobView }): ReactNode {
  const fn = useFunctionVersion(job.function_id)
  const pkg = useLinkTo(job.package_name, job.version_id)
  const hasInputs = Object.keys(job.inputs).length + Object.keys(job.input_files).length > 0
  return (
    <Page
      title={`${toolTitle(job.package_name, job.function_name)} job`}
      context={
        <>
          <Link to="/packages/$pkg" params={{ pkg }} className="link">
            {job.package_name}
          </Link>
          <Badge>{job.version}</Badge>
          <AnnotationBar id={job.id} />
        </>
      }
      actions={
        <>
          {job.completed_at && <CalculationActions subject={subjectOf(job)} />}
          <Link
            to="/packages/$pkg/functions/$fn"
            params={{ pkg, fn: job.function_name }}
            search={{ job: job.id }}
            className={buttonClass()}
          >
            <SquarePen size={15} /> Open in the form
          </Link>
        </>
      }
    >
      <Loaded query={fn}>
        {({ ports }) => (
          <div className="grid items-start gap-5 lg:grid-cols-2">
            <Panel title="Inputs">
              <div className="flex flex-col gap-2 px-4 py-2">
                <ValueList values={job.inputs} ports={ports.inputs} />
                <div className="pb-2 empty:hidden">
                  <FileList title="Files" files={job.input_files} />
                </div>
                {!hasInputs && <p className="pb-2 text-muted">None were given.</p>}
              </div>
            </Panel>
            <JobResult job={job} outputs={ports.outputs} />
          </div>
        )}
      </Loaded>
      <Panel title="Record">
        <Facts
          facts={{
            Job: <code className="text-xs">{job.id}</code>,
            Submitted: <Timestamp at={job.created_at} />,
            By: job.user,
            'Cached from': job.cached_from && <JobLink id={job.cached_from} />,
            'Replay of': job.replay_of && <JobLink id={job.replay_of} />,
            Attempts: job.attempts > 1 && job.attempts,
            Memory: job.memory_used_mb !== null && `${job.memory_used_mb.toFixed(1)} MB`,
            Sandbox: job.sandboxed !== null && (job.sandboxed ? 'Yes' : 'No'),
            Interpreter: job.interpreter,
            Dependencies: job.dependencies.join(', '),
            Checksum: <code className="text-xs">{job.checksum}</code>,
          }}
        />
      </Panel>
    </Page>
  )
}
