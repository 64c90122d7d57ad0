import { lazy, type ReactNode, Suspense, useMemo } from 'react'
import type { FunctionView } from '../../api/schemas/packages'
import { type FormDraft, readForm } from '../form/read-form'
import { JobTable } from '../jobs/JobTable'
import { RefillNotice } from '../library/RefillNotice'
import { useRefill } from '../library/use-refill'
import { Button } from '../ui/Button'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { Loading } from '../ui/states'
import { SuggestionSource } from '../widgets/inputs/named/autocomplete'
import { FormLayout } from './FormLayout'
import type { JobInUrl } from './use-job-in-url'
import { useRun } from './use-run'
import { useToolForm } from './use-tool-form'
import { versionWords } from './version-words'

const ChatLayout = lazy(() => import('./chat/ChatLayout'))

interface WorkbenchProps {
  fn: FunctionView
  /** False while the package no longer offers `fn`, such as a live folder that does not load. */
  canRun: boolean
  isLive: boolean
  inUrl: JobInUrl
}

/** A function's form and result in its layout, and its history. */
export function Workbench({ fn, canRun, isLive, inUrl }: WorkbenchProps): ReactNode {
  const form = useToolForm(fn, inUrl.open)
  const refill = useRefill(form, inUrl.id)
  const { spec, draft } = form
  const reading = useMemo(() => readForm(spec, draft), [spec, draft])
  const run = useRun(fn, form, { canRun, isLive })
  const source = useMemo(() => ({ pkg: run.pkg, fn: fn.name }), [run.pkg, fn.name])
  const Layout = form.fn.layout === 'chat' ? ChatLayout : FormLayout

  function edit(changed: FormDraft): void {
    run.forgetError()
    form.change(() => changed)
  }

  function open(jobId: string): void {
    run.forgetError()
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
      {refill && <RefillNotice at={refill.at} onReset={refill.reset} />}
      <SuggestionSource value={source}>
        <Suspense fallback={<Loading />}>
          <Layout
            {...{ form, reading, run, canRun, inUrl }}
            fields={{ spec, draft, onChange: edit, problems: reading.problems, refusals: run.refusals }}
          />
        </Suspense>
      </SuggestionSource>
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
