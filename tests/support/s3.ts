import { join } from 'node:path'
import { eventually } from './eventually'
import { freePort } from './postgres'

const PYTHON = join(import.meta.dir, '../../.cache/python-tools/bin/python')

export interface TestS3 {
  /** The variables that point Toolcrib at a new, empty bucket. */
  freshBucket(): Promise<Record<string, string>>
  close(): Promise<void>
}

/** Starts moto on loopback. It keeps its buckets in memory, and takes any keys. */
export async function startS3(): Promise<TestS3> {
  const port = freePort()
  const endpoint = `http://127.0.0.1:${port}`
  const keys = { AWS_ACCESS_KEY_ID: 'testing', AWS_SECRET_ACCESS_KEY: 'testing' }
  const server = Bun.spawn([PYTHON, '-m', 'moto.server', '-H', '127.0.0.1', '-p', String(port)], {
    env: { ...keys, AWS_EC2_METADATA_DISABLED: 'true', MOTO_SERVICE: 's3' },
    stdout: 'ignore',
    stderr: 'ignore',
  })
  const ask = (path: string, method: string) => fetch(endpoint + path, { method, proxy: false })
  await eventually(() => {
    if (server.exitCode !== null) throw new Error('moto did not start')
    return ask('/', 'GET').catch(() => null)
  })
  let buckets = 0
  return {
    async freshBucket() {
      const name = `bucket-${++buckets}`
      await ask(`/${name}`, 'PUT')
      return {
        ...keys,
        TOOLCRIB_BLOBS: `s3://${name}/some/prefix`,
        S3_ENDPOINT: endpoint,
        S3_REGION: 'us-east-1',
      }
    },
    async close() {
      server.kill('SIGKILL')
      await server.exited
    },
  }
}
