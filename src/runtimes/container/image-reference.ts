const HOST = String.raw`(?:[a-zA-Z0-9][a-zA-Z0-9.-]*|\[[0-9a-fA-F:]+\])(?::\d+)?`
const PART = '[a-z0-9]+(?:(?:[._]|__|-+)[a-z0-9]+)*'
const REFERENCE = new RegExp(
  String.raw`^(?:${HOST}/)?${PART}(?:/${PART})*(?::\w[\w.-]{0,127})?(?:@sha256:[0-9a-f]{64})?$`,
)
const LONGEST = 500

/** A name in a registry. That leaves out podman's `dir:/path` and the like, which read this machine's files. */
export function isImageReference(text: string): boolean {
  return text.length <= LONGEST && REFERENCE.test(text)
}

/** A name without a registry means Docker Hub, as it does to Docker. podman would ask, or refuse. */
export function withRegistry(reference: string): string {
  if (!reference.includes('/')) return `docker.io/library/${reference}`
  return /^(localhost|[^/]*[.:A-Z][^/]*)\//.test(reference) ? reference : `docker.io/${reference}`
}

export function repositoryOf(reference: string): string {
  return withRegistry(reference.replace(/@.*/, '').replace(/:[^/]*$/, ''))
}
