import { accessSync, constants, mkdirSync, statSync } from 'node:fs'
import { dirname, extname } from 'node:path'
import type { SweepRows, SweepStreamEvent, SweepSummary, SweepView } from '../../api/schemas/sweeps'
import { apiPath } from '../../client/api-client'
import { EXIT, Failure, systemReason } from '../failure'
import { awaitOrCancel, beginWork, exitUnfinished, followToEnd } from '../follow'
import { progressText } from '../run/progress-text'
import type { Session } from '../session'
import { writeWhole } from '../write-whole'
import { carriedText, failuresText, summaryText } from './text'

const FORMATS = ['csv', 'xlsx', 'json']
const SHOWN_FAILURES = 10

const formatOf = (path: string): string => extname(path).slice(1).toLowerCase()

/** Finds out before hours of work that their results could not be written. */
export function checkOut(path: string, table?: string): void {
  const refuse = (why: string): Failure => new Failure(EXIT.wrongCall, `Cannot write ${path}: ${why}.`)
  if (!FORMATS.includes(formatOf(path))) throw refuse('its name must end in .csv, .xlsx or .json')
  try {
    mkdirSync(dirname(path), { recursive: true })
    accessSync(dirname(path), constants.W_OK)
  } catch (error) {
    throw refuse(systemReason(error))
  }
  const [out, source] = [path, table ?? ''].map((file) => statSync(file, { throwIfNoEntry: false }))
  if (out?.isDirectory()) throw refuse('it is a folder')
  if (out && out.ino === source?.ino && out.dev === source.dev)
    throw refuse('it is the table. Choose another name')
}

export async function runToEnd(
  session: Session,
  begin: () => Promise<SweepView>,
  out: string | undefined,
): Promise<void> {
  beginWork(session)
  const begun = await session.showing('Reading the rows', begin())
  const carried = carriedText(begun)
  if (carried) session.terminal.note(carried)
  const sweep = await watch(session, begun)
  if (sweep.status !== 'completed') exitUnfinished(session)
  await present(session, sweep, out)
}

export async function present(session: Session, sweep: SweepView, out: string | undefined): Promise<void> {
  const api = await session.api()
  const route = apiPath`/sweeps/${sweep.id}`
  if (out !== undefined) {
    const { body } = await api.send('GET', `${route}/results`, { query: { format: formatOf(out) } })
    await session.showing('Saving', writeWhole(out, body ?? ''))
  }
  if (sweep.failed > 0) {
    const query = { status: 'failed', limit: SHOWN_FAILURES }
    session.terminal.note(failuresText(await api.get<SweepRows>(`${route}/rows`, { query })))
  }
  session.terminal.result(sweep, () => summaryText(sweep, out))
}

/** Shows a sweep's progress, cancels it on Ctrl+C, and gives it once it has ended. */
export async function watch(session: Session, begun: SweepSummary): Promise<SweepView> {
  const api = await session.api()
  let seen = begun
  const route = apiPath`/sweeps/${begun.id}`
  const advice = `It goes on when the server is back: "toolcrib sweeps show ${begun.id} --out FILE" fetches it.`
  const onProgress = ({ data }: { data: SweepSummary }): void => {
    seen = data
  }
  const ended = followToEnd<SweepStreamEvent>(api, route, onProgress, { subject: 'the sweep', advice })
  const activity = (): string => {
    const { completed, failed, total } = seen
    return progressText({
      step: completed + failed,
      total,
      message: failed > 0 ? `${failed} failed` : 'Running',
    })
  }
  return awaitOrCancel(session, { noun: 'sweep', route, activity }, ended)
}
