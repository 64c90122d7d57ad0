import type { JobList } from '../src/api/schemas/jobs'
import { ApiClient } from '../src/client/api-client'
import { messageOf } from '../src/model/refusal'
import { podmanIn } from '../tests/support/podman'
import { GAUGES } from './soak/gauges'
import { type Act, MIX } from './soak/mix'
import { deployAll, deployContainer, deployVersion } from './soak/set-up'
import { request } from './support/http'
import { median } from './support/load'
import { noneOf, type Outcome, type Row } from './support/table'
import { startBareToolcrib, temporaryHome } from './support/toolcrib'

const JOBS = Number(process.env.SOAK_JOBS ?? 200_000)
const CLIENTS = 12
/** Fewer than the default, so that the redeploys have filled the pool before the early window, in a short soak too. */
const WARM_PROCESSES = '10'

type Named = [name: string, act: Act]

/** One round of the mix, with each kind spread evenly through it. */
function roundOf(acts: Named[]): Named[] {
  const placed = acts.flatMap((named, kind) =>
    Array.from({ length: named[1].times }, (_, turn) => ({
      named,
      at: (turn + kind / acts.length) / named[1].times,
    })),
  )
  return placed.sort((a, b) => a.at - b.at).map(({ named }) => named)
}

function growthRows(samples: number[][]): Row[] {
  const width = Math.max(1, Math.round(samples.length / 5))
  // The first fifth is for caches and pools to fill.
  const windows = [samples.slice(width, 2 * width), samples.slice(-width)]
  return GAUGES.map(({ label, unit, slack }, at) => {
    const [early = 0, late = 0] = windows.map((window) => median(window.map((sample) => sample[at] ?? 0)))
    return {
      label: `${label}: growth, from ${Math.round(early)} to ${Math.round(late)}`,
      unit,
      figures: [late - early],
      target: { relation: '≤', bound: slack },
    }
  })
}

/** Needs Linux. `SOAK_JOBS` sets the size, and `SOAK_SAMPLES=1` prints each sample. */
export async function soak(): Promise<Outcome> {
  if (!(JOBS >= 10_000)) throw new Error('SOAK_JOBS must be at least 10000.')
  using home = temporaryHome()
  using temporary = temporaryHome()
  using images = temporaryHome()
  const podman = podmanIn(images.path)
  const settings = { ...podman.env, TMPDIR: temporary.path, TOOLCRIB_WARM_PROCESSES: WARM_PROCESSES }
  await using server = await startBareToolcrib(home.path, settings)
  const api = new ApiClient((path, init) => fetch(server.url + path, init))
  await request(server.url)
  await deployAll(api)
  const noContainer = await deployContainer(api, podman).then(() => null, messageOf)
  const acts = Object.entries<Act>(MIX).filter(([name]) => name !== 'container' || !noContainer)
  const round = roundOf(acts)
  const perRound = round.reduce((sum, [, { jobs = 1 }]) => sum + jobs, 0)
  const rounds = Math.ceil(JOBS / perRound)

  const wrong: string[] = []
  let x = 0
  async function client(left: Iterable<Named>): Promise<void> {
    for (const [name, { run }] of left)
      await run(api, ++x).catch((error) => wrong.push(`${name}: ${messageOf(error)}`))
  }

  const samples: number[][] = []
  const start = performance.now()
  for (let number = 1; number <= rounds; number++) {
    const left = round.values()
    await Promise.all([deployVersion(api, number), ...Array.from({ length: CLIENTS }, () => client(left))])
    samples.push(
      GAUGES.map(({ read }) => read({ pid: server.pid, home: home.path, temporary: temporary.path })),
    )
    if (process.env.SOAK_SAMPLES) console.error(number * perRound, ...(samples.at(-1) ?? []).map(Math.round))
  }
  const seconds = (performance.now() - start) / 1000
  const { total } = await api.get<JobList>('/jobs?limit=1')
  const mix = acts.map(([name, { times }]) => `${name} ${times}`).join('; ')
  return {
    title: `${(rounds * perRound).toLocaleString('en-US')} mixed jobs on one server`,
    rows: [
      noneOf('Wrong results', wrong.length),
      noneOf('Records too few or too many', Math.abs(total - rounds * perRound)),
      ...growthRows(samples),
      { label: 'Time', unit: 's', figures: [seconds] },
    ],
    notes: [
      `${rounds} rounds from ${CLIENTS} clients, each with a redeploy and: ${mix}.`,
      'A sample follows each round. Growth is from the median of the second fifth to that of the last.',
      ...(noContainer ? [`No container job ran: ${noContainer}`] : []),
      ...wrong.slice(0, 5).map((text) => `Wrong: ${text.replace(/\s+/g, ' ').slice(0, 400)}`),
    ],
  }
}
