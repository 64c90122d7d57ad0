import { useMutation } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import { Play } from 'lucide-react'
import { type ReactNode, useMemo, useRef } from 'react'
import type { FunctionView } from '../../api/schemas/packages'
import { ApiError } from '../../client/api-client'
import type { Problem } from '../../model/result'
import { refreshJobs } from '../api/jobs'
import { refreshPackages } from '../api/packages'
import { Form } from '../form/Form'
import { EMPTY_FORM, type FormDraft, readForm } from '../form/read-form'
import { JobTable } from '../jobs/JobTable'
import { Button } from '../ui/Button'
import { Kbd } from '../ui/Kbd'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { ErrorNotice } from '../ui/states'
import { withField } from '../widgets/PortFields'
import type { FileDraft } from '../widgets/widget'
import { ResultPane } from './ResultPane'
import { startJob } from './start-job'
import type { JobInUrl } from './use-job-in-url'
import { useToolForm } from './use-tool-form'
import { versionWords } from './version-words'

const NO_PROBLEMS: Problem[] = []

interface WorkbenchProps {
  fn: FunctionView
  /** False while the package no longer offers `fn`, such as a live folder that does not load. */
  canRun: boolean
  isLive: boolean
  inUrl: JobInUrl
}

/** A function's form, the result beside it, and its history. */
export function Workbench({ fn, canRun, isLive, inUrl }: WorkbenchProps): ReactNode {
  const navigate = useNavigate()
  const form = useToolForm(fn, inUrl.open)
  const reading = useMemo(() => readForm(form.spec, form.draft), [form.spec, form.draft])
  const result = useRef<HTMLDivElement>(null)
  // Run means the version on the page. But a live folder that was just saved must not run its old code.
  const followsFolder = isLive && form.fn.id === fn.id
  const run = useMutation({
    mutationFn: () =>
      startJob(followsFolder ? fn.package_id : form.fn.version_id, fn.name, reading, keepUpload),
    async onSuccess() {
      void refreshJobs()
      if (followsFolder) await refreshPackages()
    },
  })
  const refusals = run.error instanceof ApiError ? run.error.detail.problems : NO_PROBLEMS

  function keepUpload(port: string, picked: FileDraft, source: string): void {
    form.change((draft) =>
      draft.fields.get(port) === picked ? withField(draft, port, { ...picked, source }) : draft,
    )
  }

  function submit(): void {
    if (run.isPending || !canRun) return
    run.mutate(undefined, {
      async onSuccess(job) {
        form.markStarted(job)
        await navigate({ to: '.', search: { job }, resetScroll: false })
        result.current?.scrollIntoView({ block: 'nearest' })
      },
    })
  }

  function edit(draft: FormDraft): void {
    if (run.isError) run.reset()
    form.change(() => draft)
  }

  function open(jobId: string): void {
    if (run.isError) run.reset()
    if (jobId === inUrl.id) form.restore()
  }

  return (
    <>
      {form.fn.id !== fn.id && (
        <Notice
          tone="warn"
          action={
            <Button small onClick={() => form.moveTo(fn)}>
              Switch to {fn.version}
            </Button>
          }
        >
          This form runs {versionWords(form.fn, fn)}. Version {fn.version} has other inputs, and switching
          empties those that differ.
        </Notice>
      )}
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <Panel
          title="Inputs"
          aside={
            <Button small variant="quiet" onClick={() => edit(EMPTY_FORM)}>
              Clear
            </Button>
          }
        >
          <Form
            spec={form.spec}
            draft={form.draft}
            onChange={edit}
            problems={reading.problems}
            refusals={refusals}
            onSubmit={submit}
          >
            {run.error && refusals.length === 0 && <ErrorNotice error={run.error} />}
            <div className="flex items-center gap-3">
              <Button
                type="submit"
                variant="primary"
                icon={Play}
                disabled={!canRun}
                aria-keyshortcuts="Control+Enter"
                className="px-6 max-sm:flex-1"
              >
                Run
              </Button>
              <span aria-hidden className="max-sm:hidden">
                <Kbd>Ctrl + Enter</Kbd>
              </span>
            </div>
          </Form>
        </Panel>
        <div ref={result} className="min-w-0 scroll-my-16 max-lg:min-h-72 lg:sticky lg:top-4">
          <ResultPane inUrl={inUrl} form={form} reading={reading} isStarting={run.isPending} />
        </div>
      </div>
      <Panel title="History">
        <JobTable
          filter={{ package: fn.package_id, function: fn.name }}
          pageSize={10}
          emptyHint="Every run is kept here. Open one to get its inputs and result back."
          inForm={{ openId: inUrl.id, onOpen: open }}
        />
      </Panel>
    </>
  )
}
