const START_LIMIT_MS = 120_000
const STOP_LIMIT_MS = 10_000

export interface Server extends AsyncDisposable {
  url: string
  pid: number
}

/** Starts a server that takes a free loopback port, and waits until it prints its address. */
export async function startServer(command: string[], env: NodeJS.ProcessEnv): Promise<Server> {
  const child = Bun.spawn(command, { env, stdin: 'ignore', stdout: 'pipe', stderr: 'pipe' })
  const address = Promise.withResolvers<string>()
  let output = ''

  async function watch(stream: ReadableStream<Uint8Array>): Promise<void> {
    for await (const chunk of stream) {
      output = (output + Buffer.from(chunk)).slice(-4000)
      const url = /http:\/\/127\.0\.0\.1:\d+(?=\s)/.exec(output)?.[0]
      if (url) address.resolve(url)
    }
  }

  async function stop(): Promise<void> {
    child.kill('SIGTERM')
    const force = setTimeout(() => child.kill('SIGKILL'), STOP_LIMIT_MS)
    await child.exited
    clearTimeout(force)
  }

  const giveUp = (): void => address.reject(new Error(`${command.join(' ')} did not start:\n${output}`))
  const limit = setTimeout(giveUp, START_LIMIT_MS)
  void Promise.allSettled([watch(child.stdout), watch(child.stderr)]).then(giveUp)
  try {
    return { url: await address.promise, pid: child.pid, [Symbol.asyncDispose]: stop }
  } catch (error) {
    await stop()
    throw error
  } finally {
    clearTimeout(limit)
  }
}
