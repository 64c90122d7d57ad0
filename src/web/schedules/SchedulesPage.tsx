import { Link } from '@tanstack/react-router'
import { CalendarClock, Plus } from 'lucide-react'
import type { ReactNode } from 'react'
import { buttonClass } from '../ui/Button'
import { Page } from '../ui/Page'
import { Panel } from '../ui/Panel'
import { Empty, Loaded } from '../ui/states'
import { useSchedules } from './api'
import { CronPanel } from './CronPanel'
import { ScheduleRows } from './ScheduleRows'

export function SchedulesPage(): ReactNode {
  return (
    <Page
      title="Schedules"
      description="They fire while this server is running."
      actions={
        <Link to="/schedules/new" className={buttonClass({ variant: 'primary' })}>
          <Plus size={15} /> New schedule
        </Link>
      }
    >
      <Panel title="Functions and workflows">
        <Loaded query={useSchedules()}>
          {(schedules) =>
            schedules.length > 0 ? (
              <ScheduleRows schedules={schedules} />
            ) : (
              <Empty icon={CalendarClock} title="No schedules">
                A schedule runs a function or a workflow at set times, with fixed inputs.
              </Empty>
            )
          }
        </Loaded>
      </Panel>
      <CronPanel />
    </Page>
  )
}
