// The program of a cron process: `cron-entry.ts read|run FILE REPLY`. The server never imports it.
import { writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'

/** Written to a file of its own, so that nothing which the job prints can pass for it. */
export interface CronReply {
  error?: string
  /** Left out unless it is text or a number. */
  schedule?: string | number
  scheduleType?: string
  hasFunction?: boolean
}

const [mode, file = '', replyFile = ''] = process.argv.slice(2)

function end(reply: CronReply, code: number): never {
  writeFileSync(replyFile, JSON.stringify(reply))
  // A timer or a connection that the file left open must not keep the job running.
  process.exit(code)
}

function fail(error: unknown): never {
  console.error(error)
  const cause = error instanceof AggregateError && error.errors.length > 0 ? error.errors[0] : error
  const { message, position } = Object(cause) as { message?: unknown; position?: { line?: number } | null }
  const text = typeof message === 'string' && message ? message : Bun.inspect(cause)
  end({ error: position?.line ? `${text} (line ${position.line})` : text }, 1)
}

process.on('uncaughtException', fail).on('unhandledRejection', fail)

try {
  const { schedule, default: job } = await import(pathToFileURL(file).href)
  if (mode === 'run') await job()
  const isPlain = typeof schedule === 'string' || Number.isFinite(schedule)
  const scheduleType = schedule === null ? 'null' : typeof schedule
  const reply = { scheduleType, hasFunction: typeof job === 'function' }
  end(isPlain ? { ...reply, schedule } : reply, process.exitCode ? Number(process.exitCode) : 0)
} catch (error) {
  fail(error)
}
