import { EXIT } from './failure'

// One Ctrl+C comes from the terminal, and again from each parent that passes it on (the launcher, npm).
const SAME_INTERRUPT_MS = 1000

/** Aborts on the first request to stop, so that the command can end well. A second one exits at once. */
export function watchInterrupts(): AbortSignal {
  const controller = new AbortController()
  let firstAt: number | undefined
  const interrupt = (): void => {
    firstAt ??= performance.now()
    if (performance.now() - firstAt > SAME_INTERRUPT_MS) process.exit(EXIT.interrupted)
    controller.abort()
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt)
  return controller.signal
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve()
  return new Promise((resolve) => signal.addEventListener('abort', () => resolve(), { once: true }))
}
