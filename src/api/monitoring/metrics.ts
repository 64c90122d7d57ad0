import { Counter, Gauge, Histogram, Registry } from 'prom-client'
import { version } from '../../../package.json'
import type { Store } from '../../store/store'
import { type Census, takeCensus } from './census'

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600, 3600]
/** Fewer, as there are some 200 routes. */
const REQUEST_SECONDS = [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60]

type Samples = [labels: Record<string, string>, value: number][]

/** Gauges are made anew for each scrape, so that none outlives what it measured. */
function gaugesIn(registry: Registry): (name: string, help: string, samples: number | Samples) => void {
  return (name, help, given) => {
    const samples: Samples = typeof given === 'number' ? [[{}, given]] : given
    if (!samples[0]) return
    const gauge = new Gauge({ name, help, labelNames: Object.keys(samples[0][0]), registers: [registry] })
    for (const [labels, value] of samples) gauge.set(labels, value)
  }
}

/** What this process has counted, in Prometheus' text format. */
export class Metrics {
  private readonly counted = new Registry()
  readonly contentType = this.counted.contentType

  readonly jobs = new Counter({
    name: 'toolcrib_jobs_ended_total',
    help: 'Jobs whose end this process recorded.',
    labelNames: ['kind', 'status'],
    registers: [this.counted],
  })
  readonly jobSeconds = new Histogram({
    name: 'toolcrib_job_duration_seconds',
    help: "From the start of a job's last attempt to its end.",
    labelNames: ['kind'],
    buckets: SECONDS,
    registers: [this.counted],
  })
  readonly waitSeconds = new Histogram({
    name: 'toolcrib_job_wait_seconds',
    help: "From a job's acceptance to the start of its last attempt. It is counted when the job ends.",
    labelNames: ['kind'],
    buckets: SECONDS,
    registers: [this.counted],
  })
  readonly requests = new Counter({
    name: 'toolcrib_http_requests_total',
    help: 'Requests that this process answered.',
    labelNames: ['method', 'route', 'status'],
    registers: [this.counted],
  })
  readonly requestSeconds = new Histogram({
    name: 'toolcrib_http_request_duration_seconds',
    help: "Until a reply's headers were ready.",
    labelNames: ['method', 'route'],
    buckets: REQUEST_SECONDS,
    registers: [this.counted],
  })
  readonly faults = new Counter({
    name: 'toolcrib_faults_total',
    help: 'Faults of Toolcrib or of what it stands on. A job that fails is none.',
    registers: [this.counted],
  })

  /** With a `store`, as on a server, it also tells of all the processes and jobs that share it. */
  async text(own: { slots: number; running: number }, store?: Store): Promise<string> {
    const census = store && (await takeCensus(store, own.slots))
    const now = new Registry()
    const gauge = gaugesIn(now)
    gauge('toolcrib_build_info', "This process's version.", [[{ version }, 1]])
    gauge('toolcrib_process_slots', 'How many jobs this process may run at once.', own.slots)
    gauge('toolcrib_process_jobs_running', 'Jobs that run in this process.', own.running)
    if (store) gauge('toolcrib_database_up', 'Whether the database answered this scrape.', census ? 1 : 0)
    if (census) addCensus(now, census)
    addProcess(now)
    return Registry.merge([this.counted, now]).metrics()
  }
}

function addCensus(registry: Registry, { kinds, processes }: Census): void {
  const gauge = gaugesIn(registry)
  const byKind = (figure: 'waiting' | 'running' | 'oldestSeconds' | 'slots'): Samples =>
    [...kinds].map(([kind, figures]) => [{ kind }, figures[figure]])
  gauge('toolcrib_jobs_waiting', 'Jobs that are pending, in all processes.', byKind('waiting'))
  gauge('toolcrib_jobs_running', 'Jobs that are running, in all processes.', byKind('running'))
  gauge('toolcrib_oldest_waiting_job_seconds', 'The age of the oldest pending job.', byKind('oldestSeconds'))
  gauge('toolcrib_slots', 'Slots of the live processes that take this kind.', byKind('slots'))
  gauge('toolcrib_processes', 'Live processes.', [
    [{ role: 'server' }, processes.server],
    [{ role: 'worker' }, processes.worker],
  ])
}

/** By the names that Prometheus' own clients use. The library's collectors are for Node, and keep timers. */
function addProcess(registry: Registry): void {
  const gauge = gaugesIn(registry)
  gauge(
    'process_resident_memory_bytes',
    "Resident memory, without jobs' processes.",
    process.memoryUsage.rss(),
  )
  gauge('process_start_time_seconds', 'When this process started.', performance.timeOrigin / 1000)
  const { user, system } = process.cpuUsage()
  const help = "Processor time, without jobs' processes."
  new Counter({ name: 'process_cpu_seconds_total', help, registers: [registry] }).inc((user + system) / 1e6)
}
