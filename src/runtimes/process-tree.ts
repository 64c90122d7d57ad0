import { readdirSync, readFileSync } from 'node:fs'
import { constants } from 'node:os'

interface ProcessEntry {
  pid: number
  residentBytes: number
}

/** The machine's processes at one moment. One reading serves every tree that is being watched. */
export class ProcessTable {
  private readonly entries = new Map<number, ProcessEntry>()
  private readonly children = new Map<number, ProcessEntry[]>()

  constructor() {
    for (const [pid, parent, residentBytes] of process.platform === 'linux' ? readProc() : askPs()) {
      const entry = { pid, residentBytes }
      this.entries.set(pid, entry)
      this.children.getOrInsert(parent, []).push(entry)
    }
  }

  descendants(root: number): number[] {
    return this.tree(root).flatMap(({ pid }) => (pid === root ? [] : [pid]))
  }

  /** The tree's resident memory. Pages that forks share count once, where that decides about `limit`. */
  residentBytes(root: number, limit: number): number {
    const tree = this.tree(root)
    const counted = tree.reduce((sum, entry) => sum + entry.residentBytes, 0)
    if (counted <= limit) return counted
    return tree.reduce((sum, entry) => sum + proportionalBytes(entry), 0)
  }

  private tree(root: number): ProcessEntry[] {
    const found = new Set([this.entries.get(root) ?? { pid: root, residentBytes: 0 }])
    for (const { pid } of found) for (const child of this.children.get(pid) ?? []) found.add(child)
    return [...found]
  }
}

export function signalName(signal: number): string | undefined {
  return Object.entries(constants.signals).find(([, number]) => number === signal)?.[0]
}

export function signalEach(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal)
    } catch {
      // It has ended by itself.
    }
  }
}

/**
 * Kills a detached child with its process group. Killed alone in its first moment, bubblewrap leaves behind a
 * process that waits for it for ever.
 */
export function killGroup(child: Pick<Bun.Subprocess, 'pid' | 'exitCode' | 'signalCode'>): void {
  if (child.exitCode === null && child.signalCode === null) signalEach([-child.pid], 'SIGKILL')
}

type Row = [pid: number, parent: number, residentBytes: number]

function readProcFile(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'latin1')
  } catch {
    return ''
  }
}

/** The fields of /proc/PID/stat after the name, which may hold spaces and brackets (proc(5)). */
function statFields(pid: string): string[] {
  const stat = readProcFile(`${pid}/stat`)
  return stat.slice(stat.lastIndexOf(')') + 2).split(' ')
}

let pageBytes: number | undefined

function readProc(): Row[] {
  pageBytes ??= 1024 * Number(/KernelPageSize:\s+(\d+)/.exec(readProcFile('self/smaps'))?.[1] ?? 4)
  const rows: Row[] = []
  for (const name of readdirSync('/proc')) {
    const fields = /^\d+$/.test(name) ? statFields(name) : []
    if (fields.length > 21) rows.push([Number(name), Number(fields[1]), Number(fields[21]) * pageBytes])
  }
  return rows
}

function askPs(): Row[] {
  const lines = Bun.spawnSync(['ps', '-A', '-o', 'pid=,ppid=,rss=']).stdout.toString().trim().split('\n')
  return lines.map((line) => {
    const [pid = 0, parent = 0, kilobytes = 0] = line.trim().split(/\s+/).map(Number)
    return [pid, parent, kilobytes * 1024]
  })
}

function proportionalBytes({ pid, residentBytes }: ProcessEntry): number {
  const kilobytes = /^Pss:\s+(\d+)/m.exec(readProcFile(`${pid}/smaps_rollup`))?.[1]
  return kilobytes === undefined ? residentBytes : Number(kilobytes) * 1024
}
