import { useEffect, useEffectEvent, useState } from 'react'
import type { JobView } from '../../api/schemas/jobs'
import type { FunctionView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { carriesOver, EMPTY_FORM } from '../form/read-form'
import { restoreForm } from '../form/restore-form'
import { specOf, type ToolForm } from '../tool/use-tool-form'
import { lastRunOf, rememberRun } from './last-run'

export const formKeyOf = ({ package_id, name }: FunctionView): string => `${package_id}/${name}`

/**
 * Fills an untouched form from its last run, provided that every entry means the same in this version. Gives the
 * time of that run for as long as the form should say so.
 */
export function useRefill(
  form: ToolForm,
  openJobId: string | undefined,
): { at: string; reset: () => void } | null {
  const key = formKeyOf(form.fn)
  const [lastId] = useState(() => (openJobId || form.fn.layout === 'chat' ? null : lastRunOf(key)))
  const [at, setAt] = useState<string | null>(null)

  const refill = useEffectEvent((job: JobView, ran: FunctionView): void => {
    const draft = restoreForm(specOf(ran), job)
    if (openJobId || form.draft !== EMPTY_FORM || draft.fields.size === 0) return
    if (!carriesOver(draft, specOf(ran), form.spec)) return
    form.change(() => draft)
    setAt(job.created_at)
  })
  useEffect(() => {
    if (lastId === null) return
    const left = new AbortController()
    const { signal } = left
    async function load(id: string): Promise<void> {
      const job = await api.get<JobView>(apiPath`/jobs/${id}`, { signal })
      refill(job, await api.get(apiPath`/function-versions/${job.function_id}`, { signal }))
    }
    // The job may have been pruned. The form then starts empty, as it would have.
    load(lastId).catch(() => signal.aborted || rememberRun(key, null))
    return () => left.abort()
  }, [lastId, key])

  if (at !== null && (openJobId || form.draft === EMPTY_FORM)) setAt(null)
  function reset(): void {
    rememberRun(key, null)
    form.change(() => EMPTY_FORM)
  }
  return at === null ? null : { at, reset }
}
