export interface Warm {
  busy: boolean
  /** When it last finished or began a call, in ms. */
  usedAt: number
  /** Null when it is pinned. */
  warmSeconds: number | null
  memoryMb: number
}

export interface Room {
  count: number
  memoryMb: number
}

/** Those that should stop now: the ones idle too long, then the least recently used, then the largest. */
export function chooseEvicted<T extends Warm>(all: T[], room: Room, now: number): T[] {
  const staying = new Set(all)
  const idle = all
    .filter(({ busy, warmSeconds }) => !busy && warmSeconds !== null)
    .sort((a, b) => a.usedAt - b.usedAt)
  for (const one of idle) if (now - one.usedAt > (one.warmSeconds ?? 0) * 1000) staying.delete(one)
  for (const one of idle) if (staying.size > room.count) staying.delete(one)
  // Not the one in use, or a tool that is too large by itself would load its model for every job.
  const newest = Math.max(...all.map(({ usedAt }) => usedAt))
  for (const one of idle.filter(({ usedAt }) => usedAt < newest).sort((a, b) => b.memoryMb - a.memoryMb)) {
    if (staying.values().reduce((sum, { memoryMb }) => sum + memoryMb, 0) > room.memoryMb) staying.delete(one)
  }
  return all.filter((one) => !staying.has(one))
}
