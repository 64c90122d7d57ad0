const LONGEST_PART = 60

/** Text as the name of one file or folder, on any system. A long one keeps its end, which has the extension. */
export function safeName(text: string): string {
  const characters = [...text.toWellFormed().replace(/[\p{Cc}/\\:*?"<>|]/gu, '_')]
  const cut =
    characters.length > LONGEST_PART
      ? [...characters.slice(0, 48), '~', ...characters.slice(-11)]
      : characters
  return cut.join('').replace(/^[. ]|[. ]$/g, '_') || '_'
}

/** @example numbered('plot.png', 2) // 'plot (2).png' */
export function numbered(name: string, copy: number): string {
  return copy < 2 ? name : name.replace(/(?<=[^/])(\.[^./]*)?$/, (extension) => ` (${copy})${extension}`)
}

/** Numbers a name that is taken. Letter case does not count, as on macOS. */
export function distinctName(name: string, taken: Set<string>): string {
  let copy = 1
  while (taken.has(numbered(name, copy).toLowerCase())) copy++
  taken.add(numbered(name, copy).toLowerCase())
  return numbered(name, copy)
}
