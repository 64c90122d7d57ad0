import { expect, test } from 'bun:test'
import { ApiClient, apiPath } from './api-client'

test('no name leads to another route', async () => {
  const reached: string[] = []
  const api = new ApiClient(async (path) => {
    reached.push(new URL(path, 'http://localhost').pathname)
    return Response.json({})
  })
  const clear = (key: string) => api.json('DELETE', apiPath`/packages/bolts/secrets/${key}`)
  for (const key of ['.', '..']) await expect(clear(key)).rejects.toThrow(`"${key}" is not a name`)
  for (const key of ['../..', '%2e%2e', '...']) await clear(key)
  expect(reached).toEqual(['..%2F..', '%252e%252e', '...'].map((key) => `/api/packages/bolts/secrets/${key}`))
})
