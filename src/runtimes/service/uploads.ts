import { readFile, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { Refusal } from '../../model/refusal'
import type { Task } from '../runtime'
import { entryOf } from './launch'
import type { Upload } from './run-request'

const MB = 1024 * 1024
/** Base64 takes four bytes for three, and the body has each input twice. */
const JSON_GROWTH = 8 / 3

/** Reads a job's files, by way of a folder that the tool does not see. */
export async function readUploads({ files, fn }: Task, folder: string): Promise<Upload[]> {
  const { memoryMb } = fn.resources
  const uploads: Upload[] = []
  let room = (memoryMb * MB) / (entryOf(fn).transport === 'json' ? JSON_GROWTH : 1)
  for (const { port, extension, copyTo } of files) {
    const path = join(folder, crypto.randomUUID())
    try {
      await copyTo(path)
      room -= (await stat(path)).size
      if (room < 0) {
        throw new Refusal(
          'too_large',
          `The file for ${port} would make a request larger than the tool's memory limit of ${memoryMb} MB. Give a smaller file, or raise max_memory_mb.`,
        )
      }
      uploads.push({ port, extension, bytes: await readFile(path) })
    } finally {
      await rm(path, { force: true })
    }
  }
  return uploads
}
