import { useMutation } from '@tanstack/react-query'
import { Link, useNavigate } from '@tanstack/react-router'
import { Bookmark, BookmarkCheck, Play, Square, StepForward } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { RunView } from '../../../api/schemas/workflows'
import { apiPath } from '../../../client/api-client'
import { useReference } from '../../access/use-reference'
import { api } from '../../api/client'
import { CalculationActions } from '../../compare/CalculationActions'
import { subjectOf } from '../../compare/subject'
import { ExportButton } from '../../storage/ExportButton'
import { Button, buttonClass } from '../../ui/Button'
import { ErrorNotice } from '../../ui/states'
import { isLive } from '../run-statuses'

interface RunActionsProps {
  run: RunView
}

export function RunActions({ run }: RunActionsProps): ReactNode {
  const navigate = useNavigate()
  const post = (action: string): Promise<RunView> => api.post(apiPath`/workflow-runs/${run.id}/${action}`)
  const slug = useReference(run.workflow_id, run.workflow_slug)
  const [isTracked, setTracked] = useState(run.qa_tracked)
  const cancel = useMutation({ mutationFn: () => post('cancel') })
  const resume = useMutation({ mutationFn: () => post('resume') })
  const track = useMutation({
    mutationFn: () => post(isTracked ? 'qa-untrack' : 'qa-track'),
    onSuccess: (changed) => setTracked(changed.qa_tracked),
  })
  const error = (isLive(run.status) && cancel.error) || resume.error || track.error
  return (
    <>
      {error && <ErrorNotice error={error} />}
      <Button
        icon={isTracked ? BookmarkCheck : Bookmark}
        title="A tracked run, and all that it used, is never cleaned up"
        onClick={() => track.mutate()}
      >
        {isTracked ? 'Stop tracking' : 'Track'}
      </Button>
      {isLive(run.status) && (
        <Button icon={Square} busy={cancel.isPending} onClick={() => cancel.mutate()}>
          Cancel the run
        </Button>
      )}
      {!isLive(run.status) && <CalculationActions subject={subjectOf(run)} />}
      {!isLive(run.status) && <ExportButton kind="workflow-runs" id={run.id} />}
      {run.version !== null && (
        <Link
          to="/workflows/$slug/runs/new"
          params={{ slug: `${slug}@${run.version}` }}
          search={{ from: run.id }}
          className={buttonClass()}
        >
          <Play size={15} /> Run again
        </Link>
      )}
      {(run.status === 'failed' || run.status === 'cancelled') && (
        <Button
          variant="primary"
          icon={StepForward}
          title="Starts a new run that keeps the nodes that succeeded"
          busy={resume.isPending}
          onClick={() =>
            resume.mutate(undefined, {
              onSuccess: ({ id }) => navigate({ to: '/workflow-runs/$id', params: { id } }),
            })
          }
        >
          Resume
        </Button>
      )}
    </>
  )
}
