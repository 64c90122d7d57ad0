import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'

/** Copies an SQLite database as it is at one moment, while others write to it. A thread keeps the server free. */
export async function snapshotSqlite(from: string, to: string): Promise<void> {
  const worker = new Worker(join(import.meta.dir, 'snapshot-worker.ts'))
  try {
    worker.postMessage({ from, to })
    const [fault] = (await once(worker, 'message')) as [{ message: string; code?: string } | null]
    if (fault)
      throw Object.assign(new Error(`${from} could not be copied: ${fault.message}`), { code: fault.code })
  } finally {
    await worker.terminate()
  }
}
