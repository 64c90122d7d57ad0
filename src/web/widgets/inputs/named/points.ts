import type { PortType } from '../../../../model/types/port-type'
import type { Value } from '../../../../model/values/value'
import type { DraftRules } from '../../widget'
import { exactText } from '../number-draft'
import { listOrNothing } from './list-or-nothing'

/** As typed, so that a map never rounds a coordinate that it did not make. */
export type PointDraft = [lat: string, lng: string]

export const NO_POINT: PointDraft = ['', '']

/** The names of the points of the kinds that have a fixed number. */
export const FIXED_POINTS: Record<string, string[]> = {
  map_point: [''],
  map_bbox: ['south-west', 'north-east'],
}

export function isBlank(point: PointDraft): boolean {
  return point.every((text) => text.trim() === '')
}

function pointsOf(value: Value): PointDraft[] {
  const texts = (Array.isArray(value) ? value.flat() : []).map(exactText)
  return Array.from({ length: Math.ceil(texts.length / 2) }, (_, at) => [
    texts[2 * at] ?? '',
    texts[2 * at + 1] ?? '',
  ])
}

export const pointsRules: DraftRules<PortType, PointDraft[]> = {
  composite: true,
  blank: ({ widget }) => FIXED_POINTS[widget?.kind ?? '']?.map(() => NO_POINT) ?? [],
  read(points, { port, path }, reader) {
    const kind = port.widget?.kind ?? ''
    if (points.every(isBlank)) return FIXED_POINTS[kind] ? undefined : listOrNothing([], port)
    if (points.flat().every((text) => text.trim() !== '')) return kind === 'map_point' ? points[0] : points
    reader.refuse(
      path,
      `Give a latitude and a longitude for ${kind === 'map_bbox' ? 'both corners' : 'each point'}.`,
    )
    return null
  },
  restore: pointsOf,
}
