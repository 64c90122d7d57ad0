import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ProcessTable } from '../../src/runtimes/process-tree'
import { statusOf } from '../support/process-status'

export interface Watched {
  pid: number
  home: string
  /** Its TMPDIR. */
  temporary: string
}

export interface Gauge {
  label: string
  unit: string
  /** The growth that still counts as flat, whatever the number of jobs. */
  slack: number
  read(server: Watched): number
}

const below = (pid: number): number[] => new ProcessTable().descendants(pid)
const megabytesOf = (pid: number): number => statusOf(pid, 'RssAnon') / 1024

function entriesIn(folder: string): number {
  const lines = Bun.spawnSync(['find', folder, '-mindepth', '1', '-printf', '.']).stdout
  return lines.length
}

/** A warm process more or less is no leak, so the slack is what two of them hold. */
export const GAUGES: Gauge[] = [
  { label: "The server's memory", unit: 'MB', slack: 30, read: ({ pid }) => megabytesOf(pid) },
  { label: 'Its descriptors', unit: '', slack: 10, read: ({ pid }) => readdirSync(`/proc/${pid}/fd`).length },
  { label: 'Its threads', unit: '', slack: 4, read: ({ pid }) => statusOf(pid, 'Threads') },
  { label: 'Processes below it', unit: '', slack: 6, read: ({ pid }) => below(pid).length },
  {
    label: 'Their memory',
    unit: 'MB',
    slack: 30,
    read: ({ pid }) => below(pid).reduce((sum, each) => sum + megabytesOf(each), 0),
  },
  { label: 'Entries in run/', unit: '', slack: 40, read: ({ home }) => entriesIn(join(home, 'run')) },
  { label: 'Entries in TMPDIR', unit: '', slack: 0, read: ({ temporary }) => entriesIn(temporary) },
]
