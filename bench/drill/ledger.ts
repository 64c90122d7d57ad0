/** One time that a step's code ran. */
export interface Execution {
  token: string
  /** The tokens that it was given. */
  fed: string[]
}

/** What each node is fed by: a diamond, so that steps both follow each other and run side by side. */
export const FEEDERS: Record<string, string[]> = { a: [], b: ['a'], c: ['a'], d: ['b', 'c'] }

const NO_TOKEN = '-'

export function drillWorkflow(port: number): object {
  const nodes = Object.entries(FEEDERS).map(([node, feeders]) => {
    const sides = ['left', 'right']
    const wires = feeders.map((feeder, at) => [sides[at], `${feeder}.token`])
    const unfed = sides.slice(feeders.length).map((side) => [side, NO_TOKEN])
    const constants = { port, node, ...Object.fromEntries(unfed) }
    return [
      node,
      { function: 'drill/step', with: { run: 'inputs.run', ...Object.fromEntries(wires) }, constants },
    ]
  })
  return { workflow: 'drill', inputs: { run: 'Integer' }, nodes: Object.fromEntries(nodes) }
}

/** Hears from the steps' own code each time that it runs. It owes nothing to Toolcrib's records. */
export class Ledger implements Disposable {
  /** By run and node, in the order in which they began. */
  private readonly executions = new Map<string, Execution[]>()
  count = 0
  private readonly listener = Bun.listen<string | undefined>({
    hostname: '127.0.0.1',
    port: 0,
    socket: {
      data: (socket, chunk) => {
        socket.data = (socket.data ?? '') + chunk
        if (!socket.data.endsWith('\n')) return
        this.add(socket.data)
        socket.end('.')
      },
    },
  })

  get port(): number {
    return this.listener.port
  }

  add(line: string): void {
    const [run, node, token = '', ...fed] = line.trim().split(' ')
    this.executions
      .getOrInsert(`${run} ${node}`, [])
      .push({ token, fed: fed.filter((one) => one !== NO_TOKEN) })
    this.count++
  }

  /**
   * Judges a run by the tokens that it reports. The execution whose result counts must be its step's last: one that
   * was cut short may come before it, but none after it. And only results that count may have been passed on.
   */
  faultsOf(run: number, reported: Record<string, unknown>): string[] {
    return Object.entries(FEEDERS).flatMap(([node, feeders]) => {
      const executions = this.executions.get(`${run} ${node}`) ?? []
      const at = executions.findIndex(({ token }) => token === reported[node])
      const step = `Step ${node} of run ${run}`
      if (at < 0) return `${step} reports a result that no execution gave.`
      if (at < executions.length - 1) return `${step} ran again after the execution that finished it.`
      const expected = feeders.map((feeder) => reported[feeder])
      return executions.every(({ fed }) => Bun.deepEquals(fed, expected))
        ? []
        : `${step} was fed a result that was later replaced.`
    })
  }

  [Symbol.dispose](): void {
    this.listener.stop(true)
  }
}
