import { expect, test } from 'bun:test'
import { eventually } from './support/eventually'
import { deploy } from './support/packages'
import { startTestServer } from './support/server'
import { getSweep, resultsOf, rowsOf, STUDY, sweep } from './sweeps.test-support'

const ROWS = 400

test('a sweep goes on after a kill and after a stop, and each row has one result', async () => {
  let server = await startTestServer()
  const { home } = server
  try {
    await deploy(server.api, STUDY)
    // Every hundredth row takes long enough to be recorded while it runs.
    const lines = Array.from({ length: ROWS }, (_, x) => `${x},${x % 100 === 0 ? 0.8 : 0.01}`)
    const { id } = await sweep(server.api, 'nap', { table: { text: ['x,seconds', ...lines].join('\n') } }, 0)
    for (const [how, rows] of [
      ['kill', 20],
      ['stop', 110],
    ] as const) {
      await eventually(async () => (await getSweep(server.api, id)).completed > rows)
      await rowsOf(server.api, id, { sort: 'output:twice' })
      expect((await server[how]()).stderr).not.toContain('fault')
      server = await startTestServer({ home })
    }
    await rowsOf(server.api, id, { sort: 'output:twice' })
    expect(await getSweep(server.api, id, 100)).toMatchObject({
      status: 'completed',
      completed: ROWS,
      failed: 0,
    })
    const twice = lines.map((_, x) => 2 * x)
    expect((await resultsOf(server.api, id)).map(({ result }) => result.twice)).toEqual(twice)
    const sorted = await rowsOf(server.api, id, { sort: 'output:twice', order: 'desc', limit: ROWS })
    expect(sorted.rows.map(({ cells }) => cells[2])).toEqual(twice.toReversed())
    const jobs = await server.api.get('/jobs', { query: { parent_id: id, status: 'completed' } })
    expect(jobs.total).toBe(ROWS)
  } finally {
    await server.stop()
  }
})
