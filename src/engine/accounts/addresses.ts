import { isIP } from 'node:net'

const addresses = new WeakMap<Request, string>()

/** Of X-Forwarded-For, only what our own proxies added can be believed: its last entries. */
export function noteAddress(request: Request, peer: string | undefined, proxies: number): void {
  const hops = proxies > 0 ? request.headers.get('x-forwarded-for')?.split(',') : undefined
  // Some proxies add the port.
  const forwarded = hops
    ?.at(-proxies)
    ?.trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2')
  const address = forwarded && isIP(forwarded) ? forwarded : peer
  if (address) addresses.set(request, address.replace(/^::ffff:(?=[\d.]+$)/i, ''))
}

/** For a request that is made in this process to answer another. */
export function onBehalfOf(outer: Request, inner: Request): Request {
  const address = addresses.get(outer)
  if (address) addresses.set(inner, address)
  return inner
}

/** Where a request came from. Null when it came over no network. */
export function addressOf(request: Request | undefined): string | null {
  return (request && addresses.get(request)) ?? null
}
