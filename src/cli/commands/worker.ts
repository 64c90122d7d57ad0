import type { Command } from 'commander'
import { version } from '../../../package.json'
import { counted } from '../../model/wording'
import { EXIT, Failure } from '../failure'
import { wholeNumber } from '../options'
import { logOption, openServiceLog, runUntilStopped } from '../service-log'
import type { Session } from '../session'

interface WorkerOptions {
  concurrency?: number
  kinds?: string
  metricsPort?: number
  metricsHost?: string
  log?: string
}

export function addWorker(program: Command, session: Session): void {
  program
    .command('worker')
    .description('run the jobs of the servers that share a database')
    .option('--concurrency <count>', 'how many jobs run at once', wholeNumber(1, 10_000))
    .option('--kinds <list>', 'take only these: python, python-3.12, container, service')
    .option(
      '--metrics-port <port>',
      'serve /metrics and /health; 0 takes a free port',
      wholeNumber(0, 65_535),
    )
    .option('--metrics-host <host>', 'the address for those, if not 127.0.0.1')
    .addOption(logOption())
    .action((options: WorkerOptions) => work(session, options))
}

async function work(session: Session, options: WorkerOptions): Promise<void> {
  const { log, onNotice } = await openServiceLog(session, options.log)
  const { metricsPort: port, metricsHost: host } = options
  if (host && port === undefined) throw new Failure(EXIT.wrongCall, '--metrics-host needs --metrics-port.')
  const metrics = port === undefined ? undefined : { host: host || '127.0.0.1', port }
  const { startWorker } = await import('../../api/worker')
  const starting = startWorker({ ...options, metrics, log, onNotice })
  const { stop, metricsUrl, ...worker } = await session.showing('Starting', starting)
  session.takeOverInterrupts()
  const facts = { ...worker, ...(metricsUrl && { metrics_url: metricsUrl }) }
  const takes = `${counted(worker.slots, 'job')} at once, of ${worker.kinds.join(', ')}`
  const where = metricsUrl ? ` Its metrics are at ${metricsUrl}` : ''
  if (log) log('info', 'started', { role: 'worker', version, pid: process.pid, ...facts })
  else session.terminal.result(facts, `The worker is ready. It runs ${takes}.${where}`)
  await runUntilStopped(session, stop, log)
}
