/** The tags of `toolcrib_runner/frames.py`, which describes them. */
export const TAG = {
  ready: 'r',
  stdout: 'o',
  stderr: 'e',
  result: 'd',
  resultWithFiles: 'f',
  died: 'x',
} as const

const HEADER_BYTES = 5

export function toFrame(json: string): Buffer {
  const length = Buffer.byteLength(json)
  const frame = Buffer.allocUnsafe(HEADER_BYTES + length)
  frame.write('j')
  frame.writeUInt32LE(length, 1)
  frame.write(json, HEADER_BYTES)
  return frame
}

/** Cuts a stream into frames. A payload past `mostBytes` is announced as null, and ends the reading. */
export class FrameReader {
  private chunks: Buffer[] = []
  private held = 0
  private needed = HEADER_BYTES

  constructor(
    private readonly mostBytes: number,
    private readonly onFrame: (tag: string, payload: Buffer | null) => void,
  ) {}

  push(chunk: Buffer): void {
    if (this.needed === Number.POSITIVE_INFINITY) return
    this.chunks.push(chunk)
    this.held += chunk.length
    if (this.held < this.needed) return
    let rest = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks)
    for (;;) {
      this.needed = HEADER_BYTES + (rest.length < HEADER_BYTES ? 0 : rest.readUInt32LE(1))
      const tag = String.fromCharCode(rest[0] ?? 0)
      if (this.needed - HEADER_BYTES > this.mostBytes) {
        this.needed = Number.POSITIVE_INFINITY
        this.onFrame(tag, null)
      }
      if (rest.length < this.needed) break
      this.onFrame(tag, rest.subarray(HEADER_BYTES, this.needed))
      rest = rest.subarray(this.needed)
    }
    this.chunks = rest.length === 0 ? [] : [rest]
    this.held = rest.length
  }
}
