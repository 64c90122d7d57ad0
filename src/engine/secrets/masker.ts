/** Masking shorter values would blank out ordinary words and numbers. */
const SHORTEST = 4
const MASK = '***'
/** Whoever shortens a text before it is masked puts this at the cut, as `excerpt` does. */
const CUT = '…'

/** Replaces secrets and their single lines in text, also as JSON or a URL would spell them. */
export class Masker {
  private readonly secrets: string[]
  private readonly pattern: RegExp | null

  constructor(values: Iterable<string>) {
    const spellings = [...values]
      // Logs are cut between lines, and programs indent them or change their ends.
      .flatMap((value) => [value, ...value.split(/[\r\n]/).map((line) => line.trim())])
      .filter((value) => value.length >= SHORTEST)
      .flatMap((value) => [
        value,
        JSON.stringify(value).slice(1, -1),
        encodeURIComponent(value.toWellFormed()),
      ])
    this.secrets = [...new Set(spellings)].sort((a, b) => b.length - a.length)
    this.pattern = spellings.length > 0 ? new RegExp(this.secrets.map(RegExp.escape).join('|'), 'g') : null
  }

  /** Also the part of a secret that a cut has left. */
  mask(text: string): string {
    if (!this.pattern) return text
    const pieces = this.maskWhole(text).split(CUT)
    const masked = pieces.map((piece, index) => {
      const rest = index > 0 ? this.maskAfterCut(piece) : piece
      return index < pieces.length - 1 ? this.maskBeforeCut(rest) : rest
    })
    return masked.join(CUT)
  }

  /** Masks every string inside. */
  maskDeep<T>(value: T): T {
    if (!this.pattern || value === null) return value
    if (typeof value === 'string') return this.mask(value) as T
    if (Array.isArray(value)) return value.map((item) => this.maskDeep(item)) as T
    if (typeof value !== 'object') return value
    // A secret that happens to be "fail" must not change what a record means.
    const kept = new Set(['status', 'overall', 'type', 'name'])
    const entries = Object.entries(value).map(([key, item]) => [
      key,
      kept.has(key) ? item : this.maskDeep(item),
    ])
    return Object.fromEntries(entries) as T
  }

  /** For text that comes in pieces. An end that may be the start of a secret waits for the next piece. */
  stream(): { push(chunk: string): string; end(): string } {
    let held = ''
    return {
      push: (chunk) => {
        const text = held + chunk
        const cut = this.safeLength(text)
        held = text.slice(cut)
        return this.maskWhole(text.slice(0, cut))
      },
      end: () => {
        const rest = this.maskWhole(held)
        held = ''
        return rest
      },
    }
  }

  private maskWhole(text: string): string {
    return this.pattern ? text.replace(this.pattern, MASK) : text
  }

  private maskBeforeCut(text: string): string {
    const start = this.firstUnfinished(text, 0)
    return text.length - start >= SHORTEST ? text.slice(0, start) + MASK : text
  }

  private maskAfterCut(text: string): string {
    for (let end = Math.min(text.length, this.secrets[0]?.length ?? 0); end >= SHORTEST; end--) {
      const head = text.slice(0, end)
      if (this.secrets.some((secret) => secret.endsWith(head))) return MASK + text.slice(end)
    }
    return text
  }

  private safeLength(text: string): number {
    if (!this.pattern) return text.length
    let cut = this.firstUnfinished(text, 0)
    for (const { index, 0: found } of text.matchAll(this.pattern)) {
      if (index >= cut) break
      if (index + found.length > cut) cut = this.firstUnfinished(text, index + found.length)
    }
    return cut
  }

  private firstUnfinished(text: string, from: number): number {
    const longest = this.secrets[0]?.length ?? 0
    for (let at = Math.max(from, text.length - longest + 1); at < text.length; at++) {
      const tail = text.slice(at)
      if (this.secrets.some((secret) => secret.length > tail.length && secret.startsWith(tail))) return at
    }
    return text.length
  }
}
