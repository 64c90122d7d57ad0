import { expect, test } from 'bun:test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import type { RunList, RunView } from '../src/api/schemas/workflows'
import { runCli, startCli } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'
import { deploy, pythonPackage } from './support/packages'
import { processesWith, uniqueSeconds } from './support/processes'
import { startTestServer } from './support/server'
import {
  endOfRun,
  getRun,
  jobsOf,
  save,
  start,
  statusesOf,
  step,
  steps,
  workflowFile,
} from './support/workflows'

const sleeper = (seconds: string) => eventually(() => processesWith(seconds)[0])
const gone = (seconds: string) => eventually(() => processesWith(seconds).length === 0)
const holding = (seconds: string, more = {}) => ({
  first: step('add', {}, { x: 1 }),
  held: step('hold', {}, { seconds }, more),
  last: step('add', { x: 'held.x', y: 'first.x' }),
})

/** Its own account of what ran, which owes nothing to the server's records. It needs the sandbox off. */
const ledgerPackage = (ledger: string) =>
  pythonPackage(
    'ledger',
    `
def note(run: int, tag: str, x: int):
    with open(${JSON.stringify(ledger)}, "a") as file:
        file.write(f"{run} {tag} {x}\\n")
    return {"x": x + 1}
`,
    {
      each: {
        inputs: { run: { type: 'Integer' }, tag: { type: 'String' }, x: { type: 'Integer' } },
        outputs: { x: { type: 'Integer' } },
      },
    },
  )

test('through kill -9 at random moments, 200 runs end and no node that succeeded runs again', async () => {
  const ledger = join(temporaryFolder(), 'ledger')
  const options = { home: temporaryFolder(), env: { TOOLCRIB_SANDBOX: 'off' } }
  let server = await startTestServer(options)
  try {
    await deploy(server.api, ledgerPackage(ledger))
    const note = (tag: string, x: string, more = {}) => ({
      function: 'ledger/note',
      with: { run: 'inputs.run', x },
      constants: { tag },
      retries: 10,
      ...more,
    })
    await save(server.api, 'inner', { c: note('c', 'inputs.x') }, { run: 'Integer', x: 'Integer' })
    const nodes = {
      a: note('a', 'inputs.run'),
      b: note('b', 'a.x'),
      part: { workflow: 'inner', with: { run: 'inputs.run', x: 'b.x' } },
      each: note('each', 'inputs.xs', { for_each: ['x'] }),
    }
    await save(server.api, 'drill', nodes, {
      run: 'Integer',
      xs: { type: 'list[Integer]', default: [10, 20] },
    })

    const ids: string[] = []
    let cutShort = 0
    for (const pauseMs of fc.sample(fc.integer({ min: 0, max: 300 }), {
      seed: 9,
      numRuns: 8,
      unbiased: true,
    })) {
      const batch = Array.from({ length: 25 }, (_, index) =>
        start(server.api, 'drill', { run: ids.length + index }),
      )
      ids.push(...(await Promise.all(batch)).map(({ id }) => id))
      await Bun.sleep(pauseMs)
      cutShort += (await server.api.get<RunList>('/workflow-runs?status=running')).total
      await server.kill()
      server = await startTestServer(options)
    }
    expect(cutShort).toBeGreaterThan(0)

    const ended: RunView[] = []
    for (const id of ids) ended.push(await endOfRun(server.api, id))
    const ran = Map.groupBy(readFileSync(ledger, 'utf8').trim().split('\n'), (line) => line)
    for (const [run, { id, terminal_outputs, node_states }] of ended.entries()) {
      expect(terminal_outputs).toEqual({ part: { 'c.x': run + 3 }, each: { x: [11, 21] } })
      const parents = [id, node_states.part.run_id]
      const jobs = (await Promise.all(parents.map((parent) => jobsOf(server.api, parent)))).flatMap(
        (list) => list.jobs,
      )
      const tries = Map.groupBy(jobs, ({ given_inputs: given }) => `${given.run} ${given.tag} ${given.x}`)
      expect(tries.size).toBe(5)
      for (const [line, [newest, ...earlier]] of tries) {
        expect(newest.status).toBe('completed')
        for (const { error } of earlier) expect(error).toContain('interrupted')
        expect(ran.get(line).length).toBeLessThanOrEqual(1 + earlier.length)
      }
    }
  } finally {
    await server.stop()
  }
})

test.each(['kill', 'stop'] as const)(
  'after a %s, an interrupted node runs again only with retries, or on a resume',
  async (how) => {
    const first = await startTestServer()
    await deploy(first.api, steps())
    const [once, again] = [uniqueSeconds(), uniqueSeconds()]
    await save(first.api, 'once', holding(once))
    await save(first.api, 'again', holding(again, { retries: 1 }))
    const [failing, retrying] = [await start(first.api, 'once'), await start(first.api, 'again')]
    for (const { id } of [failing, retrying])
      await eventually(async () => statusesOf(await getRun(first.api, id)).first === 'success')
    await Promise.all([once, again].map(sleeper))
    expect((await first[how]()).stderr).not.toContain('fault')
    await Promise.all([once, again].map(gone))

    const { api, stop } = await startTestServer({ home: first.home })
    try {
      const failed = await endOfRun(api, failing.id)
      expect(statusesOf(failed)).toEqual({ first: 'success', held: 'failed', last: 'cancelled' })
      expect(failed.error_message).toContain('interrupted')
      const resumed = await api.post<RunView>(`/workflow-runs/${failing.id}/resume`)
      for (const seconds of [once, again]) process.kill(await sleeper(seconds))
      for (const { id } of [resumed, retrying])
        expect((await endOfRun(api, id)).terminal_outputs).toEqual({ last: { x: 102 } })
      expect([(await jobsOf(api, resumed.id)).total, (await jobsOf(api, retrying.id)).total]).toEqual([2, 4])
    } finally {
      await stop()
    }
  },
)

test("a command's run is seen and cancelled from other processes, and goes with the command", async () => {
  const home = temporaryFolder()
  const seconds = [uniqueSeconds(), uniqueSeconds(), uniqueSeconds()]
  const files = seconds.map((each, index) => [`${index}.yml`, workflowFile(`own-${index}`, holding(each))])
  const cwd = temporaryFolder(Object.fromEntries(files))
  expect((await runCli(['deploy', temporaryFolder(steps())], { home })).code).toBe(0)
  const [watched, quit, killed] = files.map(([name]) => startCli(['workflow', 'run', name], { home, cwd }))
  await Promise.all(seconds.map(sleeper))
  const { api, stop } = await startTestServer({ home })
  try {
    const { runs } = await api.get<RunList>('/workflow-runs')
    const [watchedId, quitId, killedId] = runs
      .toSorted((a, b) => a.workflow_slug.localeCompare(b.workflow_slug))
      .map(({ id }) => id)
    await eventually(async () => statusesOf(await getRun(api, watchedId)).first === 'success')
    expect(statusesOf(await getRun(api, watchedId))).toEqual({
      first: 'success',
      held: 'running',
      last: 'pending',
    })
    const events = Array.fromAsync(api.events(`/workflow-runs/${watchedId}/events`))
    await api.post(`/workflow-runs/${watchedId}/cancel`)
    expect((await events).at(-1)).toMatchObject({ event: 'end', data: { status: 'cancelled' } })
    expect((await watched.ended).code).toBe(1)

    quit.child.kill('SIGTERM')
    await quit.ended
    expect((await getRun(api, quitId)).status).toBe('cancelled')

    killed.child.kill('SIGKILL')
    expect((await endOfRun(api, killedId)).error_message).toContain('interrupted')
    await Promise.all(seconds.map(gone))
  } finally {
    for (const { child } of [watched, quit, killed]) child.kill()
    await stop()
  }
})
