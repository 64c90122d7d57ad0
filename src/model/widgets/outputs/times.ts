import type { Position } from './shapes'

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/

/**
 * The milliseconds of an ISO date or time. One without a zone is read as UTC, and charts show UTC, so it
 * appears as it was written wherever the reader is.
 */
export function readTime(position: Position | null): number | undefined {
  const [, day, time = '00:00', zone = 'Z'] = (typeof position === 'string' && ISO_TIME.exec(position)) || []
  const milliseconds = day === undefined ? Number.NaN : Date.parse(`${day}T${time}${zone}`)
  return Number.isNaN(milliseconds) ? undefined : milliseconds
}

export function hasZone(position: Position | null): boolean {
  return typeof position === 'string' && ISO_TIME.exec(position)?.[3] !== undefined
}

/** @example timeText(0) // '1970-01-01' */
export function timeText(milliseconds: number): string {
  const date = new Date(milliseconds)
  if (Number.isNaN(date.getTime())) return String(milliseconds)
  return date
    .toISOString()
    .replace('T', ' ')
    .replace(/( 00:00:00)?\.000Z$|Z$/, '')
}
