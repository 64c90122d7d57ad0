/** Jobs of one lane run one at a time. Those that wait for their turn hold no slot, and stay pending. */
export class Lanes {
  private readonly waiting = new Map<string, Set<string>>()

  /** True when the lane was free. Otherwise the job is kept for `leave` to give. */
  enter(lane: string, id: string): boolean {
    const line = this.waiting.get(lane)
    if (line) line.add(id)
    else this.waiting.set(lane, new Set())
    return !line
  }

  /** The job that has the lane now, if one was waiting. */
  leave(lane: string): string | undefined {
    const line = this.waiting.get(lane)
    const [next] = line ?? []
    if (next === undefined) this.waiting.delete(lane)
    else line?.delete(next)
    return next
  }

  withdraw(id: string): void {
    for (const line of this.waiting.values()) line.delete(id)
  }

  get size(): number {
    return this.waiting.values().reduce((sum, line) => sum + line.size, 0)
  }
}
