// A process binds its port only once it has loaded. Until then the system could offer that port again, and a stranger
// would answer in its place. So a port is promised: in this process, and on Linux to every Toolcrib on the machine.

const MOST_TRIES = 100

const promised = new Set<number>()

export interface Port {
  number: number
  release(): void
}

interface Listener {
  readonly port: number | undefined
  stop(atOnce: true): unknown
}

const DEAF = { data(): void {} }

/** Holds a name in Linux's abstract namespace, which is freed however this process ends. Null when another has it. */
function holdName(port: number): (() => void) | null {
  if (process.platform !== 'linux') return () => {}
  try {
    const holder = Bun.listen({ unix: `\0toolcrib-port-${port}`, socket: DEAF })
    holder.unref()
    return () => holder.stop(true)
  } catch (error) {
    // Where such sockets are forbidden, the port is still good.
    return (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? null : () => {}
  }
}

function listenAndPromise<L extends Listener>(listen: () => L): [L, Port] {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const listener = listen()
    const number = listener.port as number
    const freeName = promised.has(number) ? null : holdName(number)
    if (freeName) {
      promised.add(number)
      const release = (): void => {
        promised.delete(number)
        freeName()
      }
      return [listener, { number, release }]
    }
    listener.stop(true)
  }
  throw new Error('every free port is promised to a tool or an app')
}

/** A loopback port that nothing listens on, and that no other process of ours was given. */
export function takeFreePort(): Port {
  const [probe, port] = listenAndPromise(() => Bun.listen({ hostname: '127.0.0.1', port: 0, socket: DEAF }))
  probe.stop(true)
  return port
}

/** Repeats `listen`, which asks for port 0, until it gets a port that no tool or app is about to bind. */
export function listenOnFreePort<L extends Listener>(listen: () => L): L {
  const [listener, port] = listenAndPromise(listen)
  port.release()
  return listener
}
