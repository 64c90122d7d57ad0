import { type ReactNode, useId } from 'react'
import type { Problem } from '../../model/result'
import { IF_MISSED, type IfMissed } from '../../model/schedules/firing'
import { describeCron, nextTimes, type Timing, tidyCron } from '../../model/schedules/timing'
import { Button } from '../ui/Button'
import { Choice, TextField } from '../ui/fields'
import { NextTimes } from './NextTimes'

const SHOWN_TIMES = 5
const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])]
const PRESETS = {
  Hourly: '0 * * * *',
  Daily: '0 6 * * *',
  Weekdays: '0 6 * * MON-FRI',
  Weekly: '0 6 * * MON',
  Monthly: '0 6 1 * *',
}

export const IF_MISSED_WORDS: Record<IfMissed, string> = {
  run: 'Run once when the server is back',
  skip: 'Wait for the next time',
}

export interface When extends Timing {
  ifMissed: IfMissed
}

interface TimingProps {
  when: When
  onChange: (when: When) => void
  /** Those of `timingProblems`. */
  problems: Problem[]
}

export function TimingFields({ when, onChange, problems }: TimingProps): ReactNode {
  const id = useId()
  const timing = { cron: tidyCron(when.cron), timeZone: when.timeZone }
  const about = (field: string): string[] =>
    problems.filter(({ path }) => path === field).map(({ message }) => message)
  return (
    <>
      <TextField
        label="Cron expression"
        value={when.cron}
        onChange={(cron) => onChange({ ...when, cron })}
        help="Minute, hour, day of month, month, day of week."
        problems={about('cron')}
        className="font-mono"
      />
      <div className="-mt-2 flex flex-wrap gap-1.5">
        {Object.entries(PRESETS).map(([name, cron]) => (
          <Button key={name} small onClick={() => onChange({ ...when, cron })}>
            {name}
          </Button>
        ))}
      </div>
      <TextField
        label="Time zone"
        list={`${id}-zones`}
        value={when.timeZone}
        onChange={(timeZone) => onChange({ ...when, timeZone })}
        problems={about('time_zone')}
      />
      <datalist id={`${id}-zones`}>
        {ZONES.map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
      {problems.length === 0 && (
        <div className="rounded-md bg-sunken p-3">
          <p role="status" className="mb-1 font-medium">
            {describeCron(timing.cron)}
          </p>
          <NextTimes times={nextTimes(timing, Date.now(), SHOWN_TIMES)} timeZone={when.timeZone} />
        </div>
      )}
      <Choice
        label="If a time is missed"
        layout="w-fit"
        options={IF_MISSED.map((choice) => [choice, IF_MISSED_WORDS[choice]])}
        value={when.ifMissed}
        onChange={(ifMissed) => onChange({ ...when, ifMissed })}
      />
    </>
  )
}
