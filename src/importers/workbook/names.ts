import { KEYWORDS } from '../wrapper-code'

const LONGEST = 40

/** Python's own words, and those that the translated module uses. */
const RESERVED = [...KEYWORDS, ...'bool calculate dict float int list object range row str xl'.split(' ')]

/** Hands out Python names, each once. */
export class Names {
  private readonly taken = new Set(RESERVED)

  /** `Span (L)` is `span_l`. `suffix` sets it apart from a name that is taken. */
  claim(words: string, suffix: string): string {
    const parts = words
      .normalize('NFKC')
      .replace(/(\p{Ll}{2})(\p{Lu}\p{Ll})/gu, '$1 $2')
      .replace(/['’]/g, '')
      .toLowerCase()
      .match(/[\p{Lu}\p{Ll}\p{Lo}\p{Nd}]+/gu)
    const joined = parts?.join('_') ?? suffix.toLowerCase()
    const cut =
      joined.length > LONGEST
        ? [...joined]
            .slice(0, LONGEST + 1)
            .join('')
            .replace(/_[^_]*$/, '')
        : joined
    const stem = /^\p{Nd}/u.test(cut) ? `n_${cut}` : cut
    let name = this.taken.has(stem) ? `${stem}_${suffix.toLowerCase()}` : stem
    for (let count = 2; this.taken.has(name); count++) name = `${stem}_${count}`
    this.taken.add(name)
    return name
  }
}
