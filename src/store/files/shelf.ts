/** A place for files that several machines reach. A file is there whole or not at all. Keys are paths with "/". */
export interface Shelf {
  /** As the user wrote it. */
  readonly address: string
  /** Null when there is no such file. */
  sizeOf(key: string): Promise<number | null>
  /** Stores a copy of a file of this machine. */
  write(key: string, path: string): Promise<void>
  /** Reads on only when its reader does. */
  chunksOf(key: string, size: number): AsyncIterable<Uint8Array>
  /** Null where its files cannot be opened in place. */
  pathOf(key: string): string | null
  /** All that lie under a folder, at any depth. */
  list(folder: string): AsyncIterable<{ key: string; size: number }>
  remove(key: string): Promise<void>
}
