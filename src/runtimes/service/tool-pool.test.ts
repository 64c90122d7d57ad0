import { expect, test } from 'bun:test'
import { ToolPool } from './tool-pool'

test('a tool that another server has renamed gets a process that is told its new name', async () => {
  const pool = new ToolPool(9, async ({ definition }) => ({
    told: definition.name,
    process: { alive: true },
    stop: async () => {},
  }))
  const fn = { entry: { kind: 'service', warmSeconds: null }, resources: { memoryMb: 1 } }
  async function toldFor(name: string) {
    const definition = { name, environment: { dependencies: [] } }
    const lease = pool.lease({ folder: 'code', state: { homeFolder: 'home', revision: '1' }, definition, fn })
    return (await lease.process.finally(lease.release)).told
  }
  expect([await toldFor('gauge'), await toldFor('meter')]).toEqual(['gauge', 'meter'])
  expect(pool.warm()).toHaveLength(1)
  await pool.close()
})
