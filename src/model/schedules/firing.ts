/** `skipped` met the one before still going. `missed` stands for all the times that passed with no server awake. */
export const FIRING_STATUSES = [
  'running',
  'completed',
  'failed',
  'timeout',
  'cancelled',
  'interrupted',
  'skipped',
  'missed',
] as const
export type FiringStatus = (typeof FIRING_STATUSES)[number]

export const TRIGGERS = ['schedule', 'catch_up', 'hand'] as const
export type Trigger = (typeof TRIGGERS)[number]

export const IF_MISSED = ['run', 'skip'] as const
export type IfMissed = (typeof IF_MISSED)[number]

export const SCHEDULE_KINDS = ['function', 'workflow', 'app'] as const
export type ScheduleKind = (typeof SCHEDULE_KINDS)[number]

/** A moment as a clock in that zone shows it, such as `Mon 2 Mar 2026, 06:30`. */
export function wallTime(at: number | string, timeZone: string): string {
  const date = { weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' } as const
  const format = new Intl.DateTimeFormat('en-US', {
    ...date,
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
    timeZone,
  })
  const part = Object.fromEntries(format.formatToParts(new Date(at)).map(({ type, value }) => [type, value]))
  return `${part.weekday} ${part.day} ${part.month} ${part.year}, ${part.hour}:${part.minute}`
}
