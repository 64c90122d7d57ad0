export interface StoredBlob {
  sha256: string
  size: number
}

/** Keeps blobs from being collected, by any process. End it only once a record names them. */
export interface BlobHold extends Disposable {
  add(sha256: string): void
}

/** Files named by the SHA-256 of their content. A blob is there whole or not at all, and never changes. */
export interface BlobStore {
  hold(): BlobHold
  /** Without a hold, the blob is safe for a day, or until this process ends. */
  put(content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>, hold?: BlobHold): Promise<StoredBlob>
  /** Give a hold where a record will name the blob on the strength of this answer. */
  has(sha256: string, hold?: BlobHold): Promise<boolean>
  /** Reads nothing until it is used, and can be streamed. */
  open(sha256: string): Blob
  /** The copy is the caller's to change. */
  copyTo(sha256: string, path: string): Promise<void>
  list(): Promise<StoredBlob[]>
  /** The caller must know that nothing names it. */
  remove(sha256: string): Promise<void>
  /** Removes the blobs that `unnamed` picks from those not held, unless they are put again meanwhile. */
  collect(unnamed: (among: Set<string>) => Promise<Set<string>>, dryRun?: boolean): Promise<StoredBlob[]>
}
