import { readFileSync } from 'node:fs'

/** A number from /proc/PID/status, where sizes are in kB (proc(5)). 0 for a process that has ended. */
export function statusOf(pid: number, field: 'RssAnon' | 'VmHWM' | 'Threads'): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'latin1')
    return Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(status)?.[1] ?? 0)
  } catch {
    return 0
  }
}
