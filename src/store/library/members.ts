/** Entries in a block. One bit for each fits a row into one page of the database. */
export const BLOCK = 8192
const BITMAP_BYTES = BLOCK / 8

/**
 * Adds and removes members of a block, by their offsets. They are stored as two bytes each until a bitmap is
 * no longer; the length tells which. With no members, the text is empty.
 */
export function changeMembers(members: string, changes: ReadonlyMap<number, boolean>): string {
  const bytes = Buffer.from(members, 'base64')
  if (bytes.length === BITMAP_BYTES) {
    for (const [offset, isMember] of changes) (isMember ? setBit : clearBit)(bytes, offset)
    return bytes.some((byte) => byte !== 0) ? bytes.toBase64() : ''
  }
  const offsets = new Set<number>()
  for (let at = 0; at < bytes.length; at += 2) offsets.add(bytes.readUInt16BE(at))
  for (const [offset, isMember] of changes) offsets[isMember ? 'add' : 'delete'](offset)
  const changed = Buffer.alloc(Math.min(offsets.size * 2, BITMAP_BYTES))
  let at = 0
  for (const offset of offsets) {
    if (changed.length === BITMAP_BYTES) setBit(changed, offset)
    else at = changed.writeUInt16BE(offset, at)
  }
  return changed.toBase64()
}

function clearBit(bytes: Uint8Array, bit: number): void {
  bytes[bit >> 3] = (bytes[bit >> 3] ?? 0) & ~(1 << (bit & 7))
}

function setBit(bytes: Uint8Array, bit: number): void {
  bytes[bit >> 3] = (bytes[bit >> 3] ?? 0) | (1 << (bit & 7))
}

const hasBit = (bytes: Uint8Array, bit: number): boolean => ((bytes[bit >> 3] ?? 0) & (1 << (bit & 7))) !== 0

const BITS_IN = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll('0', '').length)

/** A set of entries, a bit each. A million take 125 KB, so any count and any page cost about the same. */
export class EntrySet {
  private readonly bits: Uint8Array

  constructor(blocks: number) {
    this.bits = new Uint8Array(blocks * BITMAP_BYTES)
  }

  addMembers(block: number, members: string): void {
    const bytes = Buffer.from(members, 'base64')
    const bits = this.bits.subarray(block * BITMAP_BYTES)
    if (bytes.length < BITMAP_BYTES) {
      for (let at = 0; at < bytes.length; at += 2) setBit(bits, bytes.readUInt16BE(at))
    } else for (let at = 0; at < BITMAP_BYTES; at++) bits[at] = (bits[at] ?? 0) | (bytes[at] ?? 0)
  }

  keepOnly(other: EntrySet): void {
    const { bits } = this
    for (let at = 0; at < bits.length; at++) bits[at] = (bits[at] ?? 0) & (other.bits[at] ?? 0)
  }

  /** From the highest number down. */
  page(limit: number, offset: number): { numbers: number[]; total: number } {
    const numbers: number[] = []
    let total = 0
    for (let at = this.bits.length - 1; at >= 0; at--) {
      const count = BITS_IN[this.bits[at] ?? 0] ?? 0
      if (count > 0 && total + count > offset && numbers.length < limit) {
        for (let bit = at * 8 + 7; bit >= at * 8; bit--) {
          if (hasBit(this.bits, bit) && total++ >= offset && numbers.length < limit) numbers.push(bit)
        }
      } else total += count
    }
    return { numbers, total }
  }
}
