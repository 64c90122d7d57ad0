// A browser may be set to refuse storage. What is stored then lasts until the next reload at most.

/** The key of something that is a user's own. On a team's server, several may share a browser. */
export const ownKey = (kind: string, name: string, user: string | null | undefined): string =>
  user ? `${kind}.${user}:${name}` : `${kind}.${name}`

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
