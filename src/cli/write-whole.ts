import { rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { EXIT, Failure, systemReason } from './failure'

/** The file appears whole or not at all, and replaces a link instead of writing through it. */
export async function writeWhole(
  path: string,
  content: string | Uint8Array | AsyncIterable<Uint8Array>,
): Promise<void> {
  const partial = join(dirname(path), `.toolcrib-${crypto.randomUUID()}`)
  try {
    await writeFile(partial, content, { flag: 'wx' })
    await rename(partial, path)
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {})
    throw new Failure(EXIT.wrongCall, `Cannot write ${path}: ${systemReason(error)}.`)
  }
}
