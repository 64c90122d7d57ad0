import { statusOf } from '../support/process-status'

export const CAP_MB = 1024
const LOOK_MS = 10

/** Kills a process of ours whose resident memory passes the cap. A limit on address space would stop Bun's start. */
export class Watchdog implements Disposable {
  private highest = 0
  private readonly timer = setInterval(() => this.look(), LOOK_MS)

  constructor(private readonly pid: number) {}

  get peakMb(): number {
    this.look()
    return this.highest
  }

  [Symbol.dispose](): void {
    clearInterval(this.timer)
  }

  private look(): void {
    const megabytes = statusOf(this.pid, 'VmHWM') / 1024
    this.highest = Math.max(this.highest, megabytes)
    if (megabytes > CAP_MB) process.kill(this.pid, 'SIGKILL')
  }
}
