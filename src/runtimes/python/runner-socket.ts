/** The server's end of the socket to a runner. Bun's own sockets cost less for each message than those of node:net. */
export class RunnerSocket {
  readonly closed: Promise<void>
  private readonly opened: Promise<Bun.Socket | null>
  private socket: Bun.Socket | null = null
  private readonly unsent: Buffer[] = []

  constructor(fd: number, onData: (chunk: Buffer) => void) {
    const { promise, resolve } = Promise.withResolvers<void>()
    this.closed = promise
    const options: Bun.FdSocketOptions = {
      fd,
      socket: {
        open: (socket) => {
          this.socket = socket
          this.flush()
        },
        data: (_, chunk) => onData(chunk),
        drain: () => this.flush(),
        close: () => resolve(),
        // The process is gone, which its exit reports with its last words.
        error: () => {},
      },
    }
    // Bun's types describe these options, but leave them out of `connect`.
    this.opened = Bun.connect(options as unknown as Bun.UnixSocketOptions).catch(() => {
      resolve()
      return null
    })
  }

  write(bytes: Buffer): void {
    if (this.unsent.push(bytes) === 1) this.flush()
  }

  async close(): Promise<void> {
    ;(await this.opened)?.terminate()
  }

  private flush(): void {
    for (let [bytes] = this.unsent; bytes && this.socket; [bytes] = this.unsent) {
      const written = Math.max(0, this.socket.write(bytes))
      if (written < bytes.length) {
        this.unsent[0] = bytes.subarray(written)
        return
      }
      this.unsent.shift()
    }
  }
}
