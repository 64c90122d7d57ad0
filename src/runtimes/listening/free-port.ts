/** A process binds its port only once it has loaded. Until then, the system could offer it again. */
const promised = new Set<number>()

export interface Port {
  number: number
  release(): void
}

/** A loopback port that nothing listens on, and that no other process of ours was given. */
export function takeFreePort(): Port {
  for (;;) {
    const probe = Bun.listen({ hostname: '127.0.0.1', port: 0, socket: { data() {} } })
    const { port } = probe
    probe.stop(true)
    if (promised.has(port)) continue
    promised.add(port)
    return { number: port, release: () => void promised.delete(port) }
  }
}
