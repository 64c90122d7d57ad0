import type { IfMissed, Trigger } from './firing'
import { nextTime, type Timing } from './timing'

/** A time that is noticed this long after it came has been missed. No two times are closer than this. */
const GRACE_MS = 60_000

export interface DuePlan {
  /** The first of the times that get no run of their own. */
  missedFrom: number | null
  run: { dueAt: number; trigger: Trigger } | null
  next: number | null
}

/** What to do at `now` about a schedule that has been due since `dueAt`. However long ago that was, it runs once at most. */
export function planDue(timing: Timing, ifMissed: IfMissed, dueAt: number, now: number): DuePlan {
  const next = nextTime(timing, now)
  if (now - dueAt < GRACE_MS) return { missedFrom: null, run: { dueAt, trigger: 'schedule' }, next }
  const recent = nextTime(timing, now - GRACE_MS)
  if (recent !== null && recent <= now)
    return { missedFrom: dueAt, run: { dueAt: recent, trigger: 'schedule' }, next }
  if (ifMissed === 'skip') return { missedFrom: dueAt, run: null, next }
  const second = nextTime(timing, dueAt)
  return {
    missedFrom: second !== null && second <= now ? second : null,
    run: { dueAt, trigger: 'catch_up' },
    next,
  }
}
