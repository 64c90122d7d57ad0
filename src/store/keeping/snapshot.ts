import { once } from 'node:events'
import { Worker } from 'node:worker_threads'

/** Copies an SQLite database as it is at one moment, while others write to it. A thread keeps the server free. */
export async function snapshotSqlite(from: string, to: string): Promise<void> {
  const worker = new Worker(new URL('./snapshot-worker.ts', import.meta.url))
  try {
    worker.postMessage({ from, to })
    const [fault] = (await once(worker, 'message')) as [string | null]
    if (fault !== null) throw new Error(`${from} could not be copied: ${fault}`)
  } finally {
    await worker.terminate()
  }
}
