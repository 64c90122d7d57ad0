export interface StoredBlob {
  sha256: string
  size: number
}

/** Files named by the SHA-256 of their content. A blob is there whole or not at all, and never changes. */
export interface BlobStore {
  put(content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<StoredBlob>
  has(sha256: string): Promise<boolean>
  /** Reads nothing until it is used, and can be streamed. */
  open(sha256: string): Blob
  /** The copy is the caller's to change. */
  copyTo(sha256: string, path: string): Promise<void>
  list(): Promise<StoredBlob[]>
  /** The caller must know that nothing names it. */
  remove(sha256: string): Promise<void>
}
