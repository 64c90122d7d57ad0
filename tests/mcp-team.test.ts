import { afterAll, beforeAll, expect, test } from 'bun:test'
import type { Client } from '@modelcontextprotocol/client'
import { closeClients, connectOverHttp, overStdio, use } from './mcp.test-support'
import { temporaryFolder } from './support/folders'
import { deploy, getJob } from './support/packages'
import { startTeamServer, type TeamServer } from './support/team'
import { steps } from './support/workflows'

let server: TeamServer<'alice' | 'bob'>

beforeAll(async () => {
  server = await startTeamServer(['alice', 'bob'])
})

afterAll(async () => {
  await closeClients()
  await server.stop()
})

const adders = async (client: Client) =>
  (await client.listTools()).tools.flatMap(({ name }) => (name.endsWith('__add') ? name : []))

test("a token's rights hold over both transports, and two owners' tools have two names", async () => {
  const { alice, bob } = server.users
  const url = `${server.url}/api/mcp`
  await expect(connectOverHttp(url, 'legacy')).rejects.toThrow()
  const ofAlice = await overStdio({
    ...alice.env,
    TOOLCRIB_URL: server.url,
    TOOLCRIB_HOME: temporaryFolder(),
  })
  const ofBob = await connectOverHttp(url, 'auto', { Authorization: `Bearer ${bob.token}` })
  await deploy(alice.api, steps())
  const { job_id: id, files } = await use(ofAlice, 'steps__write', { x: 1, kind: 'csv' })
  expect((await getJob(alice.api, id)).user).toBe('alice')

  expect(await adders(ofBob)).toEqual([])
  await expect(use(ofBob, 'alice__steps__add', { x: 1 })).rejects.toThrow('There is no tool')
  expect((await use(ofBob, 'get_result', { id })).text).toContain('No job or workflow run has the id')
  await expect(ofBob.readResource({ uri: files.table.uri })).rejects.toThrow()

  await deploy(bob.api, steps('steps', '2.0.0'))
  await alice.api.json('PATCH', '/packages/steps/visibility', { body: { visibility: 'public' } })
  expect((await adders(ofBob)).sort()).toEqual(['alice__steps__add', 'steps__add'])
  expect((await use(ofBob, 'steps__add', { x: 1 })).version).toBe('2.0.0')
  expect(await use(ofBob, 'alice__steps__add', { x: 1 })).toMatchObject({
    version: '1.0.0',
    outputs: { x: 2 },
  })
  expect((await use(ofBob, 'steps__count', { table: { uri: files.table.uri } })).isError).toBe(true)
})
