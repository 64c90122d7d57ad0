const EXCERPT_LENGTH = 60
const LISTED_ITEMS = 12

/** Users' text, cut to a length that suits a message. */
export function excerpt(text: string): string {
  return cutAt(text, EXCERPT_LENGTH)
}

/** The mark lets half a secret be found and masked. */
export function cutAt(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text
}

export function quote(text: string): string {
  return JSON.stringify(excerpt(text))
}

/** @example withArticle('Area') // 'an Area' */
export function withArticle(noun: string): string {
  return `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`
}

/** @example listed(['a', 'b', 'c'], 'or') // 'a, b or c' */
export function listed(items: readonly string[], conjunction: 'and' | 'or'): string {
  if (items.length > LISTED_ITEMS) {
    return `${items.slice(0, LISTED_ITEMS).join(', ')} ${conjunction} ${items.length - LISTED_ITEMS} more`
  }
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`
}

/** @example counted(1, 'item') // '1 item' */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** @example grouped(12500) // '12,500' */
export function grouped(count: number): string {
  return count.toLocaleString('en-US')
}

/** What a sentence about the value at `path` starts with. */
export function subjectOf(path: string): string {
  return path || 'The value'
}
