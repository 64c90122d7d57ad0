/** Undoes percent-encoding. Text that is not well encoded stays as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** Hides the user and password of each URL in a text. A password may itself hold an `@`. */
export function withoutUrlCredentials(text: string): string {
  return text.replace(/:\/\/[^/\s]+@/g, '://***@')
}
