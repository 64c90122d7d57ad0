import { availableParallelism, cpus, loadavg, release, type } from 'node:os'
import { apiFuzz } from './api-fuzz'
import { apps } from './apps'
import { command } from './command'
import { container } from './container'
import { dashboard } from './dashboard'
import { drill } from './drill'
import { editor } from './editor'
import { fuzz } from './fuzz'
import { history } from './history'
import { latency } from './latency'
import { limits } from './limits'
import { soak } from './soak'
import { startup } from './startup'
import { formatOutcomes, missesTarget, type Outcome } from './support/table'
import { sweepScaling, sweeps } from './sweeps'
import { throughput } from './throughput'
import { tools } from './tools'
import { workbook } from './workbook'
import { databaseCost, workerLatency, workerScaling } from './workers'
import { chain, scaling } from './workflows'

const BENCHMARKS: Record<string, () => Promise<Outcome>> = {
  latency,
  throughput,
  chain,
  scaling,
  sweeps,
  'sweep-scaling': sweepScaling,
  startup,
  command,
  dashboard,
  editor,
  container,
  tools,
  history,
  apps,
  workbook,
  'worker-latency': workerLatency,
  'worker-scaling': workerScaling,
  'database-cost': databaseCost,
  drill,
  limits,
  soak,
  fuzz,
  'api-fuzz': apiFuzz,
}

const asked = process.argv.slice(2)
const unknown = asked.filter((name) => !Object.hasOwn(BENCHMARKS, name))
if (unknown.length > 0) {
  console.error(
    `There is no benchmark "${unknown.join('", "')}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`,
  )
  process.exit(2)
}

// Just after an edit, commands would run from the source, as no user's do.
await Bun.$`${process.execPath} ${import.meta.dir}/../src/cli/bundle/build.ts`

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${type()} ${release()}, Bun ${Bun.version}`
console.log(`${machine}. Load average at the start: ${loadavg()[0]?.toFixed(2)}.\n`)

const outcomes = new Map<string, Outcome>()
for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (asked.length > 0 && !asked.includes(name)) continue
  console.error(`Measuring ${name}…`)
  try {
    const outcome = await run()
    outcomes.set(name, outcome)
    if (outcome.rows.some(missesTarget)) process.exitCode = 1
  } catch (error) {
    // The others' figures are still worth having.
    console.error(error)
    outcomes.set(name, { title: 'Failed, for the reason above', rows: [], notes: [] })
    process.exitCode = 1
  }
}
console.log(formatOutcomes(outcomes))
