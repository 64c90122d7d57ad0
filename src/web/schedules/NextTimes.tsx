import type { ReactNode } from 'react'
import { wallTime } from '../../model/schedules/firing'

const RELATIVE = new Intl.RelativeTimeFormat('en')

/** @example fromNow(Date.now() + 7_200_000) // 'in 2 hours' */
function fromNow(time: number): string {
  const minutes = Math.ceil((time - Date.now()) / 60_000)
  if (minutes < 1) return 'now'
  if (minutes < 90) return RELATIVE.format(minutes, 'minute')
  const hours = Math.round(minutes / 60)
  return hours < 48 ? RELATIVE.format(hours, 'hour') : RELATIVE.format(Math.round(hours / 24), 'day')
}

/** As a clock in the schedule's own zone shows them. */
export function NextTimes({ times, timeZone }: { times: (string | number)[]; timeZone: string }): ReactNode {
  return (
    <ol aria-label="Next times" className="tabular-nums">
      {times.map((time) => (
        <li key={time} className="max-sm:mb-1">
          {wallTime(time, timeZone)}{' '}
          <span className="whitespace-nowrap text-muted max-sm:block sm:ml-2">
            {fromNow(Number(new Date(time)))}
          </span>
        </li>
      ))}
    </ol>
  )
}
