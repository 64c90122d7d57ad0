import { messageOf } from '../src/model/refusal'
import { deploy } from '../tests/support/packages'
import { CAP_MB, Watchdog } from './limits/capped'
import { CASES, type Case, CONCURRENCY } from './limits/cases'
import { type Answer, Doors } from './limits/doors'
import { probePackage, Samples } from './limits/samples'
import { request } from './support/http'
import { millisecondsOf } from './support/load'
import { noneOf, type Outcome, type Row } from './support/table'
import { startBareToolcrib, temporaryHome } from './support/toolcrib'

/** A chunked body must be read as far as its limit, which for an upload is 2 GB. */
const SLOWEST_SECONDS = { refusal: 10, acceptance: 30 }

function check({ says, isRefused }: Case, answer: Answer): void {
  if (answer.isRefused !== isRefused || !answer.text.includes(says))
    throw new Error(`It was ${answer.isRefused ? 'refused' : 'accepted'}: ${answer.text.slice(0, 300)}`)
}

/** On a server of its own, so that the peak is this input's. */
async function measure(tried: Case, wrong: string[]): Promise<Row[]> {
  using home = temporaryHome()
  using folder = temporaryHome()
  await using server = await startBareToolcrib(home.path, { TOOLCRIB_CONCURRENCY: String(CONCURRENCY) })
  using watchdog = new Watchdog(server.pid)
  const doors = new Doors(server.url, home.path)
  await request(server.url)
  await deploy(doors.api, probePackage({ package: { name: 'probe', version: '0.1.0' } }))
  const times: [door: string, seconds: number][] = []
  for (const [door, send] of Object.entries(await tried.prepare(new Samples(folder.path), doors))) {
    const note = (error: unknown): void => void wrong.push(`${tried.label}, ${door}: ${messageOf(error)}`)
    const sending = (): Promise<void> =>
      send()
        .then((answer) => check(tried, answer))
        .catch(note)
    times.push([door, (await millisecondsOf(sending)) / 1000])
    await doors.api.get('/packages/probe').catch(note)
  }
  const [slowestDoor, seconds = 0] = times.toSorted((a, b) => b[1] - a[1])[0] ?? []
  const peaks = [watchdog.peakMb, doors.commandPeakMb]
  if (process.env.LIMITS_ONLY)
    console.error(
      tried.label,
      times.map(([door, time]) => `${door} ${time.toFixed(2)}`).join('; '),
      peaks.map(Math.round),
    )
  return [
    {
      label: `${tried.label}: ${tried.isRefused ? 'refused' : 'taken'} (${slowestDoor})`,
      unit: 's',
      figures: [seconds],
      target: { relation: '≤', bound: SLOWEST_SECONDS[tried.isRefused ? 'refusal' : 'acceptance'] },
    },
    {
      label: '… peak memory',
      unit: 'MB',
      figures: [Math.max(...peaks)],
      target: { relation: '≤', bound: CAP_MB },
    },
  ]
}

/** Needs Linux and 8 GB of disk. `LIMITS_ONLY` is a pattern for the labels to try, and prints each door's time. */
export async function limits(): Promise<Outcome> {
  const only = new RegExp(process.env.LIMITS_ONLY ?? '')
  const wrong: string[] = []
  const rows: Row[] = []
  for (const tried of CASES) if (only.test(tried.label)) rows.push(...(await measure(tried, wrong)))
  return {
    title: 'Each limit at its default, from just past it and from just within it',
    rows: [
      noneOf('Wrong answers, limits not named, and servers that did not answer afterwards', wrong.length),
      ...rows,
    ],
    notes: [
      'Each input goes through the API, with a declared length and chunked, and through the command line. The time is that of the slowest, which is named.',
      `The memory is the server's or the command's, whichever is higher. Either is killed at ${CAP_MB} MB.`,
      ...wrong.map((text) => `Wrong: ${text.replace(/\s+/g, ' ')}`),
    ],
  }
}
