import { Cron } from 'croner'
import { toString as inWords } from 'cronstrue'
import { messageOf } from '../refusal'
import type { Problem } from '../result'
import { didYouMean } from '../suggest'
import { excerpt, quote } from '../wording'

const LONGEST_EXPRESSION = 400
const FIELDS = 'minute, hour, day of month, month and day of week, as in "30 6 * * MON-FRI"'

export interface Timing {
  cron: string
  /** An IANA name. */
  timeZone: string
}

export const localTimeZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone

/** Only a calculator: given no function, it sets no timer. */
function calendarOf({ cron, timeZone }: Timing): Cron {
  // With this rule, "30 2,14 * * *" names times of day as "30 2 * * *" does, and a clock change repeats neither.
  return new Cron(cron, { timezone: timeZone, mode: '5-part', fixedTimeRule: 'no-wildcard' })
}

/** The first times after `after`, in epoch milliseconds. */
export function nextTimes(timing: Timing, after: number, count: number): number[] {
  return calendarOf(timing).nextRuns(count, new Date(after)).map(Number)
}

export function nextTime(timing: Timing, after: number): number | null {
  return nextTimes(timing, after, 1)[0] ?? null
}

export const tidyCron = (text: string): string => text.trim().replace(/\s+/g, ' ')

/** @example describeCron('30 6 * * 1-5') // 'At 06:30, Monday through Friday' */
export function describeCron(cron: string): string {
  try {
    return inWords(cron, { use24HourTimeFormat: true })
  } catch {
    // A few rare forms, such as +MON, have times but no words.
    return cron
  }
}

export function timingProblems({ cron, timeZone }: Timing, now: number): Problem[] {
  const faults = { cron: cronFault(tidyCron(cron), now), time_zone: zoneFault(timeZone) }
  return Object.entries(faults).flatMap(([path, message]) => (message ? [{ path, message }] : []))
}

function cronFault(cron: string, now: number): string | null {
  if (cron.length > LONGEST_EXPRESSION)
    return `A cron expression has at most ${LONGEST_EXPRESSION} characters.`
  // The library would read text with a colon as one date.
  if (cron.includes(':') || (!cron.startsWith('@') && cron.split(' ').length !== 5))
    return `${quote(cron)} is not a cron expression. Give five fields: ${FIELDS}.`
  try {
    if (nextTime({ cron, timeZone: 'UTC' }, now) !== null) return null
    return `${quote(cron)} names a day that never comes. Check the day and the month.`
  } catch (error) {
    const reason = messageOf(error).replace(/^\w+: |\.$/g, '')
    return `${quote(cron)} cannot be read: ${reason}. The fields are ${FIELDS}.`
  }
}

function zoneFault(timeZone: string): string | null {
  if (isZone(timeZone)) return null
  const zones = Intl.supportedValuesOf('timeZone')
  const ofCity = zones.find((zone) =>
    zone.toLowerCase().endsWith(`/${timeZone.toLowerCase().replaceAll(' ', '_')}`),
  )
  const offer = ofCity ? ` Did you mean "${ofCity}"?` : didYouMean(excerpt(timeZone), zones)
  return `${quote(timeZone)} is not a time zone.${offer || ' Give a name such as Europe/Paris or UTC.'}`
}

/** An offset is refused: it would be an hour wrong for half of the year. */
function isZone(timeZone: string): boolean {
  try {
    return /^[a-z]/i.test(new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone)
  } catch {
    return false
  }
}
