/** Work that is done every so often, and sooner when asked. Two rounds never overlap. */
export class Rounds {
  private readonly timer: Timer | undefined
  private current: Promise<void> = Promise.resolve()
  private next: Promise<void> | null = null
  private stopped = false

  /** With no `everyMs`, there are only the rounds that are asked for. */
  constructor(
    private readonly work: () => Promise<unknown>,
    private readonly onFault: (error: unknown) => void,
    everyMs?: number,
  ) {
    this.timer = everyMs === undefined ? undefined : setInterval(this.ask, everyMs).unref()
  }

  /** Resolves when a round that began after this call has ended. It never rejects. */
  readonly ask = (): Promise<void> => {
    this.next ??= this.current.then(async () => {
      this.current = this.next ?? this.current
      this.next = null
      if (!this.stopped) await this.work().catch(this.onFault)
    })
    return this.next
  }

  /** Resolves when the round under way has ended. */
  stop(): Promise<void> {
    this.stopped = true
    clearInterval(this.timer)
    return this.current
  }
}
