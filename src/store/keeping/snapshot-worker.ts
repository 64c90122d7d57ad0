import { Database as Sqlite } from 'bun:sqlite'
import { parentPort } from 'node:worker_threads'

parentPort?.on('message', ({ from, to }: { from: string; to: string }) => {
  try {
    using sqlite = new Sqlite(from, { readonly: true })
    sqlite.run('pragma busy_timeout = 30000')
    sqlite.run('vacuum into ?', [to])
  } catch (error) {
    return parentPort?.postMessage(String((error as Error).message))
  }
  parentPort?.postMessage(null)
})
