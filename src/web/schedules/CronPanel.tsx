import { CalendarClock } from 'lucide-react'
import type { ReactNode } from 'react'
import { Panel } from '../ui/Panel'
import { Empty, Loaded } from '../ui/states'
import { useCronJobs } from './api'
import { ScheduleRows } from './ScheduleRows'

/** The cron jobs of the app with this name, or of all apps. */
export function CronPanel({ app }: { app?: string }): ReactNode {
  return (
    <Panel title={app ? 'Cron jobs' : 'Cron jobs of apps'}>
      <Loaded query={useCronJobs(app)}>
        {(jobs) =>
          jobs.length > 0 ? (
            <ScheduleRows schedules={jobs} />
          ) : (
            <Empty icon={CalendarClock} title="No cron jobs">
              A job is a file in an app's <code>cron/</code> folder that exports <code>schedule</code> and a
              default function.
            </Empty>
          )
        }
      </Loaded>
    </Panel>
  )
}
