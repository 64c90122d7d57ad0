import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { APP_SCHEDULES } from './app-spellings'
import { planDue } from './due'
import { wallTime } from './firing'
import { describeCron, nextTime, timingProblems } from './timing'

const at = Date.parse

/** Walks real time a minute at a time, and applies the documented rules to what zoneinfo says the clock shows. */
const ORACLE = `
import json, sys
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

MINUTE = timedelta(minutes=1)

def times(zone, start, minutes, hours, fixed):
    first = datetime.fromisoformat(start).replace(tzinfo=timezone.utc)
    for step in range(1, 3 * 1440 + 1):
        moment = first + step * MINUTE
        local = moment.astimezone(ZoneInfo(zone))
        shown = [local.replace(tzinfo=None)]
        if fixed:
            before = (moment - MINUTE).astimezone(ZoneInfo(zone)).replace(tzinfo=None)
            jumped = [before + n * MINUTE for n in range(1, (shown[0] - before) // MINUTE)]
            shown = [] if local.fold else shown + [wall for wall in jumped if wall.date() == local.date()]
        if any(wall.minute in minutes and wall.hour in hours for wall in shown):
            yield int(moment.timestamp() * 1000)

print(json.dumps([list(times(*case)) for case in json.load(sys.stdin)]))
`
const ALL_HOURS = Array.from({ length: 24 }, (_, hour) => hour)
const EXPRESSIONS = [
  ['30 2 * * *', [30], [2], true],
  ['30 1 * * *', [30], [1], true],
  ['15 2 * * *', [15], [2], true],
  ['0 0 * * *', [0], [0], true],
  ['45 23 * * *', [45], [23], true],
  ['30 2,14 * * *', [30], [2, 14], true],
  ['0,30 1-3 * * *', [0, 30], [1, 2, 3], true],
  ['0 * * * *', [0], ALL_HOURS, false],
  ['*/30 * * * *', [0, 30], ALL_HOURS, false],
  ['*/20 2 * * *', [0, 20, 40], [2], false],
] as const

test.each([
  ['Europe/Paris', '2025-03-29', '2025-10-25'],
  ['America/New_York', '2025-03-08', '2025-11-01'],
  ['Australia/Lord_Howe', '2024-10-04', '2024-04-05'],
  ['America/Santiago', '2024-09-07', '2024-04-06'],
  ['Asia/Kathmandu', '2024-02-28', '2024-12-30'],
])('in %s the times around %s and %s are those that zoneinfo gives', (timeZone, ...days) => {
  const cases = days.flatMap((day) => EXPRESSIONS.map(([cron, ...rule]) => ({ day, cron, rule })))
  const asked = JSON.stringify(cases.map(({ day, rule }) => [timeZone, day, ...rule]))
  const oracle = Bun.spawnSync(['python3', '-c', ORACLE], { stdin: Buffer.from(asked) })
  expect(oracle.stderr.toString()).toBe('')
  const expected = JSON.parse(oracle.stdout.toString())
  for (const [index, { day, cron }] of cases.entries()) {
    const times = []
    let time = nextTime({ cron, timeZone }, at(day))
    for (; time <= at(day) + 3 * 86_400_000; time = nextTime({ cron, timeZone }, time)) times.push(time)
    expect([day, cron, times]).toEqual([day, cron, expected[index]])
    // The answer must not depend on where between two times the question is asked.
    for (let asking = at(day) + 1234; asking < times.at(-1); asking += 47 * 60_000)
      expect([cron, asking, nextTime({ cron, timeZone }, asking)]).toEqual([
        cron,
        asking,
        times.find((one) => one > asking),
      ])
  }
})

test.each([
  ['* * * *', 'Give five fields'],
  ['0 0 6 * * *', 'Give five fields'],
  ['2030-01-01T00:00:00', 'Give five fields'],
  ['', 'Give five fields'],
  ['61 * * * *', 'Invalid value for minute: 61'],
  ['0 0 30 2 *', 'names a day that never comes'],
  ['@reboot', 'cannot be read'],
  [`${'1,'.repeat(300)}1 * * * *`, 'at most 400 characters'],
])('the expression "%s" is refused', (cron, words) => {
  expect(timingProblems({ cron, timeZone: 'UTC' }, 0)).toEqual([
    { path: 'cron', message: expect.stringContaining(words) },
  ])
})

test.each([
  ['new york', 'Did you mean "America/New_York"?'],
  ['Europe/Pariss', 'Europe/Paris'],
  ['+01:00', 'is not a time zone'],
  ['', 'is not a time zone'],
])('the zone "%s" is refused', (timeZone, words) => {
  expect(timingProblems({ cron: ' 0  6 * * * ', timeZone }, 0)).toEqual([
    { path: 'time_zone', message: expect.stringContaining(words) },
  ])
})

test('any text is refused, or has words and a next whole minute', () => {
  const field = fc.constantFrom(
    '*',
    '?',
    '0',
    '1',
    '7',
    '31',
    '*/5',
    '1-5',
    '5-1',
    '1,2',
    'L',
    '5#2',
    '+1',
    'MON',
    '*/0',
    '-',
  )
  const text = fc.oneof(
    fc.string(),
    fc.array(field, { minLength: 5, maxLength: 5 }).map((fields) => fields.join(' ')),
  )
  const now = at('2025-01-01T00:00:07Z')
  let accepted = 0
  const holds = (cron: string) => {
    if (timingProblems({ cron, timeZone: 'UTC' }, now).length > 0) return true
    accepted++
    const next = nextTime({ cron, timeZone: 'UTC' }, now)
    return next > now && next % 60_000 === 0 && describeCron(cron) !== ''
  }
  fc.assert(fc.property(text, holds), { seed: 6, numRuns: 1500 })
  expect(accepted).toBeGreaterThan(10)
})

test.each([
  [['1 minute', '1minute', 1], 'Wed 1 Jan 2025, 10:02'],
  [['5 minutes', '5minutes', 5], 'Wed 1 Jan 2025, 10:05'],
  [['15 minutes', '15minutes', 15], 'Wed 1 Jan 2025, 10:15'],
  [['30 minutes', '30minutes', 30], 'Wed 1 Jan 2025, 10:30'],
  [['hour'], 'Wed 1 Jan 2025, 11:00'],
  [['noon'], 'Wed 1 Jan 2025, 12:00'],
  [['day', 'midnight', 'thursday'], 'Thu 2 Jan 2025, 00:00'],
  [['friday'], 'Fri 3 Jan 2025, 00:00'],
  [['saturday'], 'Sat 4 Jan 2025, 00:00'],
  [['week', 'sunday'], 'Sun 5 Jan 2025, 00:00'],
  [['monday'], 'Mon 6 Jan 2025, 00:00'],
  [['tuesday'], 'Tue 7 Jan 2025, 00:00'],
  [['wednesday'], 'Wed 8 Jan 2025, 00:00'],
])("an app's %j next runs on %s", (spellings, expected) => {
  for (const spelling of spellings) {
    const next = nextTime(
      { cron: APP_SCHEDULES.get(spelling), timeZone: 'Asia/Tokyo' },
      at('2025-01-01T10:01:30+09:00'),
    )
    expect(wallTime(next, 'Asia/Tokyo')).toBe(expected)
  }
})

test.each([
  ['06:00:59', 'skip', null, ['06:00', 'schedule'], '07:00'],
  ['06:01:00', 'skip', '06:00', null, '07:00'],
  ['06:01:00', 'run', null, ['06:00', 'catch_up'], '07:00'],
  ['09:30:00', 'run', '07:00', ['06:00', 'catch_up'], '10:00'],
  ['09:00:10', 'run', '06:00', ['09:00', 'schedule'], '10:00'],
  ['09:00:00', 'skip', '06:00', ['09:00', 'schedule'], '10:00'],
] as const)(
  'an hourly schedule due at 06:00 is looked at %s, and is to %s what it missed',
  (now, ifMissed, missed, run, next) => {
    const time = (clock: string) => at(`2025-01-01T${clock}Z`)
    expect(planDue({ cron: '0 * * * *', timeZone: 'UTC' }, ifMissed, time('06:00'), time(now))).toEqual({
      missedFrom: missed && time(missed),
      run: run && { dueAt: time(run[0]), trigger: run[1] },
      next: time(next),
    })
  },
)
