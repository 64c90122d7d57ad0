import type { Command } from 'commander'
import { counted } from '../../model/wording'
import { whenAborted } from '../interrupt'
import { wholeNumber } from '../options'
import { printableText } from '../printable'
import type { Session } from '../session'

interface WorkerOptions {
  concurrency?: number
  kinds?: string
}

export function addWorker(program: Command, session: Session): void {
  program
    .command('worker')
    .description('run the jobs of the servers that share a database')
    .option('--concurrency <count>', 'how many jobs run at once', wholeNumber(1, 10_000))
    .option('--kinds <list>', 'take only these: python, python-3.12, container, service')
    .action((options: WorkerOptions) => work(session, options))
}

async function work(session: Session, options: WorkerOptions): Promise<void> {
  const { terminal } = session
  const { startWorker } = await import('../../api/worker')
  const onNotice = (text: string): void => terminal.note(printableText(text))
  const { stop, ...worker } = await session.showing('Starting', startWorker({ ...options, onNotice }))
  session.takeOverInterrupts()
  const takes = `${counted(worker.slots, 'job')} at once, of ${worker.kinds.join(', ')}`
  terminal.result(worker, `The worker is ready. It runs ${takes}.`)
  await whenAborted(session.interrupted)
  await stop()
}
