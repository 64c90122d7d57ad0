/** Masking shorter values would blank out ordinary words and numbers. */
const SHORTEST = 4
const MASK = '***'

/** Replaces secrets in text, also as JSON or a URL would spell them. */
export class Masker {
  private readonly secrets: string[]
  private readonly pattern: RegExp | null

  constructor(values: Iterable<string>) {
    const spellings = [...values]
      .filter((value) => value.length >= SHORTEST)
      .flatMap((value) => [
        value,
        JSON.stringify(value).slice(1, -1),
        encodeURIComponent(value.toWellFormed()),
      ])
    this.secrets = [...new Set(spellings)].sort((a, b) => b.length - a.length)
    this.pattern = spellings.length > 0 ? new RegExp(this.secrets.map(RegExp.escape).join('|'), 'g') : null
  }

  mask(text: string): string {
    return this.pattern ? text.replace(this.pattern, MASK) : text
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
        return this.mask(text.slice(0, cut))
      },
      end: () => {
        const rest = this.mask(held)
        held = ''
        return rest
      },
    }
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
