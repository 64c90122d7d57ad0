// A browser may be set to refuse storage. What is stored then lasts until the next reload at most.

export function readStored(key: string): string | null {
  try {
    return localStorage.getItem(`toolcrib.${key}`)
  } catch {
    return null
  }
}

export function writeStored(key: string, value: string | null): void {
  try {
    if (value === null) localStorage.removeItem(`toolcrib.${key}`)
    else localStorage.setItem(`toolcrib.${key}`, value)
  } catch {}
}
