import { messageOf, Refusal } from '../../model/refusal'
import type { Bucket } from '../storage-settings'
import type { Shelf } from './shelf'

/** A transfer holds a few of these in memory, however large the file or slow the other side. */
const PART_BYTES = 8 * 1024 * 1024

export class S3Shelf implements Shelf {
  readonly address: string
  private readonly client: Bun.S3Client
  private readonly prefix: string

  constructor({ address, prefix, ...options }: Bucket, folder: string) {
    this.address = address
    this.client = new Bun.S3Client(options)
    this.prefix = `${prefix}${folder}/`
  }

  sizeOf(key: string): Promise<number | null> {
    return this.client
      .size(this.prefix + key)
      .catch((error) => (error.code === 'NoSuchKey' ? null : this.fail(error)))
  }

  async write(key: string, path: string): Promise<void> {
    const source = Bun.file(path)
    const target = this.client.file(this.prefix + key)
    try {
      if (source.size <= PART_BYTES) return void (await target.write(await source.bytes()))
      await target.write(source, { partSize: PART_BYTES, queueSize: 2 })
    } catch (error) {
      this.fail(error)
    }
  }

  async *chunksOf(key: string, size: number): AsyncGenerator<Uint8Array> {
    const file = this.client.file(this.prefix + key)
    for (let start = 0; start < size; start += PART_BYTES) {
      const part = file.slice(start, Math.min(size, start + PART_BYTES))
      yield await part.bytes().catch((error) => this.fail(error))
    }
  }

  pathOf(): null {
    return null
  }

  async *list(folder: string): AsyncGenerator<{ key: string; size: number }> {
    const prefix = `${this.prefix}${folder}/`
    let continuationToken: string | undefined
    do {
      const page = await this.client.list({ prefix, continuationToken }).catch((error) => this.fail(error))
      for (const { key, size = 0 } of page.contents ?? []) yield { key: key.slice(this.prefix.length), size }
      continuationToken = page.nextContinuationToken
    } while (continuationToken)
  }

  remove(key: string): Promise<void> {
    return this.client.delete(this.prefix + key).catch((error) => this.fail(error))
  }

  private fail(cause: unknown): never {
    const reason = `${(cause as { code?: string }).code}: ${messageOf(cause)}`
    throw new Refusal(
      'unavailable',
      `The file store ${this.address} cannot be used (${reason}). Check that it is running, and the bucket, the endpoint and the access keys.`,
      { cause },
    )
  }
}
