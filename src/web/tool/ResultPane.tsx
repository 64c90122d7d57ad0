import { Link } from '@tanstack/react-router'
import { Calculator } from 'lucide-react'
import { type ReactNode, useMemo } from 'react'
import { type FormReading, readForm } from '../form/read-form'
import { restoreForm } from '../form/restore-form'
import { JobResult } from '../jobs/JobResult'
import { Button } from '../ui/Button'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { Empty, ErrorState, Loading } from '../ui/states'
import { labelOf } from '../widgets/ports'
import type { JobInUrl } from './use-job-in-url'
import { type OpenJob, specOf, type ToolForm } from './use-tool-form'
import { versionWords } from './version-words'

/** Of the outputs that an empty result promises. */
const MOST_NAMED = 8

interface ResultPaneProps {
  inUrl: JobInUrl
  form: ToolForm
  reading: FormReading
  isStarting: boolean
}

export function ResultPane({ inUrl, form, reading, isStarting }: ResultPaneProps): ReactNode {
  if (inUrl.open && !isStarting)
    return <OpenResult key={inUrl.id} open={inUrl.open} form={form} reading={reading} />

  const labels = form.fn.ports.outputs.map(labelOf)
  const more = labels.length > MOST_NAMED + 1 ? labels.splice(MOST_NAMED).length : 0
  const outputs = labels.join(', ') + (more > 0 ? ` and ${more} more` : '')
  const hasUploads = [...reading.files.values()].some(({ source }) => source instanceof File)
  let body = (
    <Empty icon={Calculator} title="Fill in the form and press Run">
      {outputs && `You will get: ${outputs}.`}
    </Empty>
  )
  if (isStarting) body = <Loading label={hasUploads ? 'Uploading…' : 'Starting…'} />
  else if (inUrl.error) body = <ErrorState error={inUrl.error} />
  else if (inUrl.id) body = <Loading />
  return <Panel title="Result">{body}</Panel>
}

function OpenResult({
  open: { job, fn },
  form,
  reading,
}: { open: OpenJob } & Pick<ResultPaneProps, 'form' | 'reading'>): ReactNode {
  const jobMeaning = useMemo(() => readForm(specOf(fn), restoreForm(specOf(fn), job)).meaning, [fn, job])

  const otherVersion = fn.id !== form.fn.id && (
    <Notice tone="warn">
      This job ran on {versionWords(fn, form.fn)}. Run it again for the result of version {form.fn.version}.
    </Notice>
  )
  const changed = reading.meaning !== jobMeaning && (
    <Notice
      tone="warn"
      action={
        <Button small onClick={form.restore}>
          Restore its inputs
        </Button>
      }
    >
      The form has changed since this result.
    </Notice>
  )

  return (
    <JobResult
      job={job}
      outputs={fn.ports.outputs}
      outdated={
        (changed || otherVersion) && (
          <>
            {changed}
            {otherVersion}
          </>
        )
      }
      aside={
        <Link to="/jobs/$id" params={{ id: job.id }} className="link text-xs">
          Details
        </Link>
      }
    />
  )
}
