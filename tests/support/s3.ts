import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { eventually } from './eventually'
import { temporaryFolder } from './folders'

const PYTHON = join(import.meta.dir, '../../.cache/python-tools/bin/python')

export interface TestS3 {
  /** The variables that point Toolcrib at a new, empty bucket. */
  freshBucket(): Promise<Record<string, string>>
  close(): Promise<void>
}

/** Starts moto on loopback. It keeps its buckets in memory, and takes any keys. */
export async function startS3(): Promise<TestS3> {
  const log = join(temporaryFolder({ log: '' }), 'log')
  const keys = { AWS_ACCESS_KEY_ID: 'testing', AWS_SECRET_ACCESS_KEY: 'testing' }
  const server = Bun.spawn([PYTHON, '-m', 'moto.server', '-H', '127.0.0.1', '-p', '0'], {
    env: { ...keys, AWS_EC2_METADATA_DISABLED: 'true', MOTO_SERVICE: 's3' },
    stdout: 'ignore',
    stderr: Bun.file(log),
  })
  const endpoint = await eventually(() => {
    const printed = readFileSync(log, 'utf8')
    if (server.exitCode !== null) throw new Error(`moto did not start:\n${printed}`)
    return printed.match(/Running on (http:\S+)\n/)?.[1]
  })
  let buckets = 0
  return {
    async freshBucket() {
      const name = `bucket-${++buckets}`
      await fetch(`${endpoint}/${name}`, { method: 'PUT', proxy: false })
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
