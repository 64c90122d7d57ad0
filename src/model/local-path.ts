const BASE = 'http://own.invalid'

/** Where to go on to after signing in. Anything that a browser would take for another site gives `/`. */
export function localPath(text: string | null | undefined): string {
  const url = text?.startsWith('/') ? URL.parse(text, BASE) : null
  if (url?.origin !== BASE || url.pathname.startsWith('//')) return '/'
  return url.pathname + url.search + url.hash
}
