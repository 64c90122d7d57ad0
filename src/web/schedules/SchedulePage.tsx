import { useMutation } from '@tanstack/react-query'
import { Link, useNavigate, useParams } from '@tanstack/react-router'
import { Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ScheduleView } from '../../api/schemas/schedules'
import { apiPath } from '../../client/api-client'
import { writeJson } from '../../model/json'
import { api } from '../api/client'
import { Button } from '../ui/Button'
import { CodeBlock } from '../ui/CodeBlock'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { Facts } from '../ui/Facts'
import { Notice } from '../ui/Notice'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'
import { ErrorNotice, LoadedPage } from '../ui/states'
import { refreshSchedules, useSchedule } from './api'
import { StateBadge } from './badges'
import { History } from './History'
import { NextTimes } from './NextTimes'
import { ScheduleActions, useScheduleAction } from './ScheduleActions'
import { IF_MISSED_WORDS } from './TimingFields'

export function SchedulePage(): ReactNode {
  const { id } = useParams({ from: '/schedules/$id' })
  return <LoadedPage query={useSchedule(id)}>{(schedule) => <Shown schedule={schedule} />}</LoadedPage>
}

function Shown({ schedule }: { schedule: ScheduleView }): ReactNode {
  const { kind, cron, time_zone, next_times } = schedule
  const action = useScheduleAction(schedule.id)
  const files = Object.entries(schedule.input_files).map(([port, { filename }]) => [port, filename])
  const inputs = { ...schedule.inputs, ...Object.fromEntries(files) }
  return (
    <Page
      title={schedule.name}
      description={schedule.in_words}
      context={
        <>
          <Link to="/schedules" className="link">
            Schedules
          </Link>
          <StateBadge schedule={schedule} />
        </>
      }
      actions={
        <>
          <ScheduleActions schedule={schedule} action={action} />
          {kind !== 'app' && <Remove schedule={schedule} />}
        </>
      }
    >
      {schedule.error && <Notice tone="bad">{schedule.error}</Notice>}
      {action.error && <ErrorNotice error={action.error} />}
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <Panel title="Schedule">
          <Facts
            facts={{
              Runs: <TargetLink schedule={schedule} />,
              Version: kind !== 'app' && (schedule.pinned_version ?? 'The newest'),
              Expression: cron && <code>{cron}</code>,
              'Time zone': time_zone,
              'If missed': IF_MISSED_WORDS[schedule.if_missed],
              Next: next_times.length > 0 && <NextTimes times={next_times} timeZone={time_zone} />,
              Inputs: Object.keys(inputs).length > 0 && (
                <CodeBlock name="the inputs">{writeJson(inputs, 2)}</CodeBlock>
              ),
            }}
          />
        </Panel>
        <Panel title="History">
          <History schedule={schedule} />
        </Panel>
      </div>
    </Page>
  )
}

function TargetLink({ schedule }: { schedule: ScheduleView }): ReactNode {
  const { workflow, function: fn, pinned_version } = schedule
  const reference = `${workflow ?? schedule.package}${pinned_version ? `@${pinned_version}` : ''}`
  if (workflow) {
    return (
      <Link to="/workflows/$slug/runs/new" params={{ slug: reference }} className="link">
        {workflow}
      </Link>
    )
  }
  return fn ? (
    <Link to="/packages/$pkg/functions/$fn" params={{ pkg: reference, fn }} className="link">
      {schedule.package} / {fn}
    </Link>
  ) : (
    <Link to="/apps/$name" params={{ name: reference }} className="link">
      {schedule.name.replace(':', ' / cron/')}.ts
    </Link>
  )
}

function Remove({ schedule: { id, name } }: { schedule: ScheduleView }): ReactNode {
  const navigate = useNavigate()
  const remove = useMutation({
    mutationFn: () => api.json('DELETE', apiPath`/schedules/${id}`),
    onSuccess: () => navigate({ to: '/schedules' }).then(refreshSchedules),
  })
  const trigger = (
    <Button variant="danger" icon={Trash2}>
      Remove
    </Button>
  )
  return (
    <ConfirmDialog trigger={trigger} title={`Remove ${name}?`} confirmLabel="Remove" action={remove}>
      This removes the schedule and its history. Its jobs and runs stay.
    </ConfirmDialog>
  )
}
