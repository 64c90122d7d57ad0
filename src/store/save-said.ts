import { JobOutputStore } from './job-output'
import type { Said } from './queue'
import type { Database } from './schema'

export async function saveSaid(database: Database, jobId: string, { entries, soFar }: Said): Promise<void> {
  const output = new JobOutputStore(database)
  if (Object.keys(soFar).length > 0) await output.saveSoFar(jobId, soFar)
  // Last, so that a save that has failed can be tried again without doubling the log.
  if (entries.length > 0) await output.appendLog(jobId, entries)
}
