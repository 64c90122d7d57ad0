import { JobOutputStore } from './job-output'
import type { Said } from './queue'
import type { Database } from './schema'

export async function saveSaid(database: Database, jobId: string, { entries, soFar }: Said): Promise<void> {
  const output = new JobOutputStore(database)
  if (entries.length > 0) await output.appendLog(jobId, entries)
  if (Object.keys(soFar).length > 0) await output.saveSoFar(jobId, soFar)
}
