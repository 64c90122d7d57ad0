/** Matches the Host of an app's own origin, and captures the app's name. */
export function appHostPattern(domain: string): RegExp {
  return new RegExp(`^([a-z0-9-]+)\\.(?:${RegExp.escape(domain)}|localhost)\\.?(?::\\d+)?$`, 'i')
}
