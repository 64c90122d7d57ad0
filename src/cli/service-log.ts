import { Option } from 'commander'
import type { EventLog } from '../api/monitoring/event-log'
import { EXIT, Failure } from './failure'
import { whenAborted } from './interrupt'
import { printableText } from './printable'
import type { Session } from './session'

export function logOption(): Option {
  return new Option('--log <format>', 'text, or json for one event on each line').env('TOOLCRIB_LOG')
}

export interface ServiceLog {
  /** Undefined when the output is for a person. */
  log: EventLog | undefined
  onNotice(text: string): void
}

/** How `serve` and `worker` tell what happens. With `json`, all that they print is events, on standard output. */
export async function openServiceLog(session: Session, given = ''): Promise<ServiceLog> {
  const { terminal } = session
  const format = given.trim().toLowerCase() || 'text'
  if (format === 'text') return { log: undefined, onNotice: (text) => terminal.note(printableText(text)) }
  if (format !== 'json') {
    throw new Failure(EXIT.wrongCall, `--log or TOOLCRIB_LOG is "${given}", but must be "text" or "json".`)
  }
  const { openEventLog } = await import('../api/monitoring/event-log')
  const log = openEventLog((line) => terminal.jobLog(`${line}\n`, 'stdout'))
  session.onFailure = (message, stack) => log('error', 'failed', { message, stack })
  return { log, onNotice: (message) => log('warn', 'notice', { message }) }
}

export async function runUntilStopped(
  session: Session,
  stop: () => Promise<void>,
  log?: EventLog,
): Promise<void> {
  await whenAborted(session.interrupted)
  log?.('info', 'stopping')
  await stop()
  log?.('info', 'stopped')
}
