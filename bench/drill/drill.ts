import { join } from 'node:path'
import type { RunView } from '../../src/api/schemas/workflows'
import { Cluster, type Member } from '../support/cluster'
import { postJson } from '../support/http'
import { prepareToolcrib } from '../support/toolcrib'
import { countSecondResults, countUnfinished, installAudit, secondsToSettle } from './audit'
import { type Fault, Faults, whenUp } from './faults'
import { drillWorkflow, FEEDERS, Ledger } from './ledger'

const SUBMIT_LIMIT_MS = 20_000
const READ_TRIES = 10
const PROGRESS_MS = 20_000

export interface DrillPlan {
  seed: number
  runs: number
  /** The runs are sent evenly over this time. */
  sendSeconds: number
  everySeconds: [number, number]
  /** Whether faults stop once each kind has been done, rather than when nearly all steps have run. */
  isShort?: boolean
  /** Settings for every process. */
  variables: Record<string, string>
  postgres: Record<string, string>
  onProgress?(text: string): void
}

export interface DrillReport {
  faults: Fault[]
  seconds: number
  /** Runs that were accepted, and do not exist or did not complete. */
  lost: string[]
  /** Runs and jobs that never ended. */
  stuck: number
  /** What the ledger holds against the runs. */
  ranAgain: string[]
  secondResults: number
  settleSeconds: number[]
  executions: number
  /** What processes that ended by themselves printed. */
  crashes: string[]
  /** The faults that processes reported, other than the outages. */
  complaints: string[]
}

/** Sends workflow runs to two servers and three workers, while they are killed and frozen and PostgreSQL restarts. */
export async function runDrill(plan: DrillPlan): Promise<DrillReport> {
  await using cluster = await Cluster.start(plan.variables, plan.postgres)
  using ledger = new Ledger()
  const faults = new Faults(cluster, plan.seed, plan.everySeconds)
  await Promise.all(
    (['serve', 'serve', 'worker', 'worker', 'worker'] as const).map((role) => faults.add(role)),
  )
  const serverUrl = (choice = 0): string | undefined => faults.servers[choice % faults.servers.length]?.url
  await prepareToolcrib(faults.servers[0] as Member, join(import.meta.dir, 'package'))
  await postJson(`${serverUrl()}/api/workflow-files/import`, {
    yaml: JSON.stringify(drillWorkflow(ledger.port)),
  })
  await installAudit(cluster)

  const start = performance.now()
  const accepted = new Map<number, string>()
  const sending = sendRuns(plan, serverUrl, accepted)
  const steps = plan.runs * Object.keys(FEEDERS).length
  // A machine that is too slow to work between the faults must still show whether all is done in the end.
  const isOverdue = (): boolean => performance.now() - start > 3 * plan.sendSeconds * 1000
  using _progress = setInterval(() => {
    plan.onProgress?.(
      `${accepted.size} runs accepted, ${ledger.count} of ${steps} steps begun, ${faults.done.length} faults`,
    )
  }, PROGRESS_MS)
  await faults.inflict(
    () => plan.isShort || (accepted.size === plan.runs && ledger.count >= 0.95 * steps) || isOverdue(),
  )
  await sending
  const isStalled = stallWatch(() => ledger.count)
  while ((await countUnfinished(cluster)) > 0 && !isStalled()) await Bun.sleep(250)
  const seconds = (performance.now() - start) / 1000

  const lost: string[] = []
  const ranAgain: string[] = []
  for (const [number, id] of accepted) {
    const run = await whenUp(() => readRun(`${serverUrl(number)}/api/workflow-runs/${id}`), READ_TRIES).catch(
      (error: Error) => error,
    )
    if (run instanceof Error) lost.push(run.message)
    else if (run.status !== 'completed') lost.push(`Run ${id} is ${run.status}: ${run.error_message}`)
    else {
      const tokens = Object.entries(run.node_states).map(([node, { outputs }]) => [node, outputs?.token])
      ranAgain.push(...ledger.faultsOf(number, Object.fromEntries(tokens)))
    }
  }
  const printed = faults.started.flatMap((member) => member.output().split('\n'))
  return {
    faults: faults.done,
    seconds,
    lost,
    stuck: await countUnfinished(cluster),
    ranAgain,
    secondResults: await countSecondResults(cluster),
    settleSeconds: await secondsToSettle(cluster, faults.done),
    executions: ledger.count,
    crashes: faults.crashed.map((member) => member.output()),
    complaints: [
      ...new Set(printed.filter((line) => /met a fault/.test(line) && !/cannot be reached/.test(line))),
    ],
  }
}

/** Throws on a 503, which a server that was just thawed may give for a connection that broke while it was frozen. */
async function readRun(url: string): Promise<RunView | Error> {
  const reply = await fetch(url, { signal: AbortSignal.timeout(SUBMIT_LIMIT_MS) })
  const body = await reply.text()
  if (reply.ok) return JSON.parse(body)
  const refusal = new Error(`${url} answered ${reply.status}: ${body}`)
  if (reply.status === 503) throw refusal
  return refusal
}

/** True once the count has stood still for longer than any dead process's work may wait. */
function stallWatch(count: () => number): () => boolean {
  let last = { count: -1, at: 0 }
  return () => {
    if (count() !== last.count) last = { count: count(), at: performance.now() }
    return performance.now() - last.at > 100_000
  }
}

/** A request that gets no answer is sent again under a new number, as its run may or may not exist. */
async function sendRuns(
  { runs, sendSeconds }: DrillPlan,
  serverUrl: (choice: number) => string | undefined,
  accepted: Map<number, string>,
): Promise<void> {
  let numbers = 0
  async function send(): Promise<void> {
    for (;;) {
      const run = numbers++
      const url = serverUrl(run)
      const reply =
        url &&
        (await fetch(`${url}/api/workflows/drill/runs`, {
          method: 'POST',
          headers: { 'Content-Type': 'application/json' },
          body: JSON.stringify({ inputs: { run } }),
          signal: AbortSignal.timeout(SUBMIT_LIMIT_MS),
        })
          .then(async (response) => ({ status: response.status, body: await response.text() }))
          .catch(() => null))
      if (reply && reply.status === 201) return void accepted.set(run, JSON.parse(reply.body).id)
      if (reply && reply.status !== 503) throw new Error(`A run was answered ${reply.status}: ${reply.body}`)
      await Bun.sleep(500)
    }
  }
  const sent: Promise<void>[] = []
  const start = performance.now()
  for (let index = 0; index < runs; index++) {
    await Bun.sleep(Math.max(0, start + (index / runs) * sendSeconds * 1000 - performance.now()))
    sent.push(send())
  }
  await Promise.all(sent)
}
