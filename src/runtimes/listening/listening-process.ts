import { takeFreePort } from './free-port'
import { type Command, KeptProcess, type OnOutput } from './kept-process'
import { LoopbackClient } from './loopback-client'

const POLL_MS = 100
const PROBE_SECONDS = 1

export const isSuccess = (status: number | null): boolean => status !== null && status >= 200 && status < 300

export type Health = 'healthy' | 'exited' | 'silent'

/** A long-running process that serves HTTP on a loopback port. It never outlives this process. */
export class ListeningProcess extends KeptProcess {
  readonly port: number
  readonly http: LoopbackClient

  constructor(commandFor: (port: number) => Command, onOutput: OnOutput, tidy?: (chunk: string) => string) {
    const port = takeFreePort()
    super(
      () => commandFor(port.number),
      onOutput,
      tidy,
      () => port.release(),
    )
    this.port = port.number
    this.http = new LoopbackClient(this.port)
  }

  /** Asks until the probe is true. A path is true when it answers with a 2xx status. */
  async awaitHealth(probe: string | (() => Promise<boolean>), seconds: number): Promise<Health> {
    const deadline = performance.now() + seconds * 1000
    while (this.alive) {
      const answers =
        typeof probe === 'string' ? isSuccess(await this.http.statusOf(probe, PROBE_SECONDS)) : await probe()
      if (this.alive && answers) return 'healthy'
      if (performance.now() > deadline) return 'silent'
      await Bun.sleep(POLL_MS)
    }
    await this.gone
    return 'exited'
  }
}
