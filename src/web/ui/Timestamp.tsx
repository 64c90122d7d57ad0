import type { ReactNode } from 'react'

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' })
const DATE_AND_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })

/** A moment in the reader's time zone. A `brief` one leaves out today's date. */
export function Timestamp({ at, brief }: { at: string; brief?: boolean }): ReactNode {
  const date = new Date(at)
  const isToday = date.toDateString() === new Date().toDateString()
  return (
    <time dateTime={at} title={date.toString()} className="whitespace-nowrap">
      {(brief && isToday ? TIME : DATE_AND_TIME).format(date)}
    </time>
  )
}
