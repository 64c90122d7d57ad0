export interface StoredBlob {
  sha256: string
  size: number
}

/** Keeps blobs from being collected, by any process. End it only once a record names them. */
export interface BlobHold extends Disposable {
  add(sha256: string): void | Promise<void>
}

/** Files named by the SHA-256 of their content. A blob is there whole or not at all, and never changes. */
export interface BlobStore {
  /** It lies outside the home, where other machines may use it. */
  readonly isShared: boolean
  hold(): BlobHold
  /** Without a hold, the blob is safe for a day. In a home, that ends with this process. */
  put(content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>, hold?: BlobHold): Promise<StoredBlob>
  /** Give a hold where a record will name the blob on the strength of this answer. */
  has(sha256: string, hold?: BlobHold): Promise<boolean>
  /** As a file on this machine, which can be read in any order. From S3 it is fetched first. */
  open(sha256: string): Promise<Blob>
  /** For a reader that goes through it once, such as a download. */
  read(sha256: string): Promise<Blob | ReadableStream<Uint8Array>>
  /** The copy is the caller's to change. */
  copyTo(sha256: string, path: string): Promise<void>
  list(): Promise<StoredBlob[]>
  /** The caller must know that nothing names it. */
  remove(sha256: string): Promise<void>
  /** Removes the blobs that `unnamed` picks from those not held, unless they are put again meanwhile. */
  collect(unnamed: (among: Set<string>) => Promise<Set<string>>, dryRun?: boolean): Promise<StoredBlob[]>
}

export async function* chunksOf(blobs: BlobStore, sha256: string): AsyncGenerator<Uint8Array> {
  const content = await blobs.read(sha256)
  yield* content instanceof Blob ? content.stream() : content
}
