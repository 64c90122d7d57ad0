import { useQuery } from '@tanstack/react-query'
import { Download, ScrollText } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { AppLogEntry } from '../../api/schemas/apps'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { IconButton } from '../ui/Button'
import { download } from '../ui/download'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { Select } from '../ui/Select'
import { Empty, Loaded } from '../ui/states'
import { useFollowEnd } from '../ui/use-follow-end'
import { SHOWN_ENTRIES, useAppLog } from './use-app-log'

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' })
const LOOKS = { stdout: '', stderr: 'text-warn', host: 'text-accent' }

export function LogsPanel({ name }: { name: string }): ReactNode {
  const [date, setDate] = useState('')
  const dates = useQuery({
    queryKey: ['apps', name, 'log dates'],
    queryFn: ({ signal }) => api.get<string[]>(apiPath`/apps/${name}/logs/dates`, { signal }),
  })
  const choice = (
    <Select aria-label="Day" value={date} onChange={(event) => setDate(event.target.value)}>
      <option value="">Live</option>
      {dates.data?.map((day) => (
        <option key={day}>{day}</option>
      ))}
    </Select>
  )
  return (
    <Panel title="Log" aside={choice}>
      {date ? <DayLog name={name} date={date} /> : <LiveLog name={name} />}
    </Panel>
  )
}

function LiveLog({ name }: { name: string }): ReactNode {
  const { entries, interruption } = useAppLog(name)
  return (
    <>
      {interruption && (
        <div className="p-4 pb-0">
          <Notice tone="warn">The log is not live, and is reconnecting. {interruption}</Notice>
        </div>
      )}
      <Lines entries={entries} />
    </>
  )
}

function DayLog({ name, date }: { name: string; date: string }): ReactNode {
  const log = useQuery({
    queryKey: ['app log', name, date],
    queryFn: ({ signal }) => api.get<AppLogEntry[]>(apiPath`/apps/${name}/logs`, { query: { date }, signal }),
    gcTime: 0,
  })
  const lineOf = ({ time, text }: AppLogEntry): string => `${new Date(time).toISOString()} ${text}\n`
  return (
    <Loaded query={log}>
      {(entries) => (
        <>
          <div className="flex items-center justify-end gap-2 px-4 pt-2 text-xs text-muted">
            {entries.length > SHOWN_ENTRIES && 'Only its end is shown. Download it for the rest.'}
            <IconButton
              icon={Download}
              label="Download the log"
              onClick={() => download(`${name}-${date}.log`, entries.map(lineOf).join(''))}
            />
          </div>
          <Lines entries={entries.length > SHOWN_ENTRIES ? entries.slice(-SHOWN_ENTRIES) : entries} />
        </>
      )}
    </Loaded>
  )
}

function Lines({ entries }: { entries: AppLogEntry[] }): ReactNode {
  const following = useFollowEnd<HTMLDivElement>(entries)
  if (entries.length === 0) return <Empty icon={ScrollText} title="Nothing is logged yet" />
  return (
    <div
      {...following}
      role="log"
      aria-label="Log"
      aria-live="off"
      className="max-h-[60dvh] overflow-auto p-4 font-mono text-xs leading-relaxed"
    >
      {entries.map(({ time, text, kind }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the entries hold no state
        <div key={index} className="flex gap-3">
          <span className="shrink-0 text-muted">{CLOCK.format(time)}</span>
          <span className={`min-w-0 whitespace-pre-wrap ${LOOKS[kind]}`}>{text}</span>
        </div>
      ))}
    </div>
  )
}
