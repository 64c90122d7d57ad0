import { type UseMutationResult, useMutation } from '@tanstack/react-query'
import { CalendarCheck, Pause, Play } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ScheduleView } from '../../api/schemas/schedules'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { Button } from '../ui/Button'
import { refreshSchedules } from './api'

type Verb = 'run' | 'pause' | 'resume'
type Action = UseMutationResult<unknown, Error, Verb>

export function useScheduleAction(id: string): Action {
  return useMutation({
    mutationFn: (verb: Verb) => api.post(apiPath`/schedules/${id}/${verb}`),
    onSettled: refreshSchedules,
  })
}

interface ActionProps {
  schedule: ScheduleView
  action: Action
  small?: boolean
}

export function ScheduleActions({
  schedule: { state, error, is_paused },
  action,
  small,
}: ActionProps): ReactNode {
  const pending = action.isPending ? action.variables : null
  return (
    <>
      <Button
        small={small}
        icon={Play}
        busy={pending === 'run'}
        disabled={state === 'running' || error !== null}
        onClick={() => action.mutate('run')}
      >
        Run now
      </Button>
      <Button
        small={small}
        icon={is_paused ? CalendarCheck : Pause}
        onClick={() => pending ?? action.mutate(is_paused ? 'resume' : 'pause')}
      >
        {is_paused ? 'Resume' : 'Pause'}
      </Button>
    </>
  )
}
