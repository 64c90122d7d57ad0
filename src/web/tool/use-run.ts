import { useMutation } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import type { FunctionView } from '../../api/schemas/packages'
import type { Problem } from '../../model/result'
import { refreshJobs } from '../api/jobs'
import { refreshPackages } from '../api/packages'
import type { FormReading } from '../form/read-form'
import { refusalsIn } from '../form/refusals'
import { rememberRun } from '../library/last-run'
import { formKeyOf } from '../library/use-refill'
import { withField } from '../widgets/PortFields'
import type { FileDraft } from '../widgets/widget'
import { startJob } from './start-job'
import type { ToolForm } from './use-tool-form'

export interface Run {
  /** The package or version that runs. */
  pkg: string
  /** Starts a job and opens it. */
  start(reading: FormReading, onOpened: () => void): void
  isStarting: boolean
  /** What the server found wrong with the inputs. */
  refusals: Problem[]
  /** Any other reason why the job did not start. */
  error: Error | null
  forgetError(): void
}

export function useRun(
  fn: FunctionView,
  form: ToolForm,
  { canRun, isLive }: { canRun: boolean; isLive: boolean },
): Run {
  const navigate = useNavigate()
  // Run means the version on the page. But a live folder that was just saved must not run its old code.
  const followsFolder = isLive && form.fn.id === fn.id
  const pkg = followsFolder ? fn.package_id : form.fn.version_id
  const run = useMutation({
    mutationFn: (reading: FormReading) => startJob(pkg, fn.name, reading, keepUpload),
    async onSuccess() {
      void refreshJobs()
      if (followsFolder) await refreshPackages()
    },
  })
  const refusals = refusalsIn(run.error)

  function keepUpload(port: string, picked: FileDraft, source: string): void {
    form.change((draft) =>
      draft.fields.get(port) === picked ? withField(draft, port, { ...picked, source }) : draft,
    )
  }

  return {
    pkg,
    start(reading, onOpened) {
      if (run.isPending || !canRun) return
      run.mutate(reading, {
        async onSuccess(job) {
          form.markStarted(job)
          rememberRun(formKeyOf(fn), job)
          await navigate({ to: '.', search: { job }, resetScroll: false })
          onOpened()
        },
      })
    },
    isStarting: run.isPending,
    refusals,
    error: refusals.length === 0 ? run.error : null,
    forgetError: () => run.isError && run.reset(),
  }
}
