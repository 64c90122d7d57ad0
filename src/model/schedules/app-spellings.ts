const DAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday']

function everyMinutes(minutes: number): [unknown, string][] {
  const unit = minutes === 1 ? 'minute' : 'minutes'
  const cron = minutes === 1 ? '* * * * *' : `*/${minutes} * * * *`
  return [minutes, `${minutes} ${unit}`, `${minutes}${unit}`].map((spelling) => [spelling, cron])
}

/** What an app's cron file may export as `schedule`, and the cron expression that each means. */
export const APP_SCHEDULES: ReadonlyMap<unknown, string> = new Map([
  ...[1, 5, 15, 30].flatMap(everyMinutes),
  ['hour', '0 * * * *'],
  ['noon', '0 12 * * *'],
  ['day', '0 0 * * *'],
  ['midnight', '0 0 * * *'],
  ['week', '0 0 * * 0'],
  ...DAYS.map((day, number): [string, string] => [day, `0 0 * * ${number}`]),
])

export const APP_SCHEDULE_ADVICE =
  'Use "1 minute", "5 minutes", "15 minutes", "30 minutes", "hour", "noon", "midnight", "day", "week", or a day such as "monday".'
