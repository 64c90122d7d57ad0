import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { JobView } from '../../../api/schemas/jobs'
import { useJob } from '../../api/jobs'
import { useFunctionVersion } from '../../api/packages'
import { FileList } from '../../jobs/FileList'
import { JobResult } from '../../jobs/JobResult'
import { Panel } from '../../ui/Panel'
import { Loaded } from '../../ui/states'
import { ValueList } from '../../widgets/ValueList'

/** One job of a node: its progress, log and result, and what reached it after all conversions. */
export function NodeJob({ id }: { id: string }): ReactNode {
  return <Loaded query={useJob(id)}>{(job) => <JobPanels key={job.id} job={job} />}</Loaded>
}

function JobPanels({ job }: { job: JobView }): ReactNode {
  const link = (
    <Link to="/jobs/$id" params={{ id: job.id }} className="link text-xs">
      Job
    </Link>
  )
  return (
    <Loaded query={useFunctionVersion(job.function_id)}>
      {({ ports }) => (
        <>
          <JobResult job={job} outputs={ports.outputs} aside={link} />
          {Object.keys({ ...job.inputs, ...job.input_files }).length > 0 && (
            <Panel title="It received">
              <div className="px-4 py-2">
                <ValueList values={job.inputs} ports={ports.inputs} />
                <FileList title="Files" files={job.input_files} />
              </div>
            </Panel>
          )}
        </>
      )}
    </Loaded>
  )
}
