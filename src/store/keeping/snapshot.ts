import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'

/** Copies an SQLite database as it is at one moment, while others write to it. A thread keeps the server free. */
export async function snapshotSqlite(from: string, to: string): Promise<void> {
  const worker = new Worker(join(import.meta.dir, 'snapshot-worker.ts'))
  try {
    worker.postMessage({ from, to })
    const [fault] = (await once(worker, 'message')) as [string | null]
    if (fault !== null) throw new Error(`${from} could not be copied: ${fault}`)
  } finally {
    await worker.terminate()
  }
}
