import { Database as Sqlite } from 'bun:sqlite'
import { parentPort } from 'node:worker_threads'

parentPort?.on('message', ({ from, to }: { from: string; to: string }) => {
  try {
    using sqlite = new Sqlite(from, { readonly: true })
    sqlite.run('pragma busy_timeout = 30000')
    sqlite.run('vacuum into ?', [to])
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException
    return parentPort?.postMessage({ message, code })
  }
  parentPort?.postMessage(null)
})
