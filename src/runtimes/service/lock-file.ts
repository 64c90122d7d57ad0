interface Locked {
  name: string
  version?: string
  source: { registry?: string }
  /** Only where the version depends on the platform. */
  'resolution-markers'?: string[]
}

/** A distribution's name as the index compares it. */
export const normalName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-')

/**
 * The versions that a `uv.lock` chose, as constraints, or null when it cannot be read. Its addresses are left
 * behind: they name the index of its author's machine, which this one may not reach.
 */
export function pinsOfLock(text: string): string[] | null {
  try {
    return (Bun.TOML.parse(text) as { package: Locked[] }).package.flatMap((locked) => {
      if (!locked.version || !locked.source.registry) return []
      const markers = locked['resolution-markers']?.map((marker) => `(${marker})`).join(' or ')
      return `${locked.name}==${locked.version}${markers ? ` ; ${markers}` : ''}`
    })
  } catch {
    return null
  }
}
