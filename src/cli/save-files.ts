import { createHash } from 'node:crypto'
import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { FileView, JobView } from '../api/schemas/jobs'
import type { ApiClient } from '../client/api-client'
import { distinctName } from '../model/exports/file-names'
import { EXIT, Failure, systemReason } from './failure'
import { printableLine } from './printable'
import type { Session } from './session'
import { replaceFile } from './write-whole'

/** Makes the folder for `--out`. Call it before the job, so that a slip costs no run. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true })
    accessSync(folder, constants.W_OK)
  } catch (error) {
    throw new Failure(EXIT.wrongCall, `--out cannot use "${folder}" as a folder: ${systemReason(error)}.`)
  }
}

/** A job chooses these names, so each is held inside the folder and away from links. */
export function placeFor(folder: string, name: string): string {
  const parts = name.split('/')
  if (parts.some((part) => /^\.{0,2}$/.test(part))) throw new Error('its name leads out of the folder')
  let parent = folder
  for (const part of parts.slice(0, -1)) {
    parent = join(parent, part)
    const existing = lstatSync(parent, { throwIfNoEntry: false })
    if (!existing) mkdirSync(parent)
    else if (!existing.isDirectory()) throw new Error(`${parent} is a link or a file, not a folder`)
  }
  return join(folder, name)
}

async function download(api: ApiClient, file: FileView, path: string): Promise<void> {
  const { body } = await api.send('GET', file.uri.replace(/^\/api/, ''))
  async function* checked(): AsyncGenerator<Uint8Array> {
    const hash = createHash('sha256')
    for await (const chunk of body ?? []) {
      hash.update(chunk)
      yield chunk
    }
    if (hash.digest('hex') !== file.sha256) throw new Error('it arrived damaged')
  }
  await replaceFile(path, checked())
}

/** Saves a job's output files and artifacts. */
export function saveFiles(session: Session, job: JobView, folder: string): Promise<void> {
  const files = [
    ...Object.values(job.output_files).map((file) => [file.filename, file] as const),
    ...Object.entries(job.artifacts),
  ]
  return saveNamedFiles(session, files, folder, `toolcrib show ${job.id} --out DIR`)
}

/** One file that cannot be saved does not hold up the others. `retryCommand` saves them again. */
export async function saveNamedFiles(
  session: Session,
  files: (readonly [name: string, file: FileView])[],
  folder: string,
  retryCommand: string,
): Promise<void> {
  const api = await session.api()
  const taken = new Set<string>()
  for (const [name, file] of files) {
    try {
      const path = placeFor(folder, distinctName(name, taken))
      const verb = lstatSync(path, { throwIfNoEntry: false }) ? 'Replaced' : 'Saved'
      await download(api, file, path)
      session.terminal.note(printableLine(`${verb} ${path}`))
    } catch (error) {
      const retry = `"${retryCommand}" tries again.`
      session.terminal.note(printableLine(`Could not save "${name}": ${systemReason(error)}. ${retry}`))
      session.exitCode = EXIT.failed
    }
  }
}
