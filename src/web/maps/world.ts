import type { FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson'
import { feature } from 'topojson-client'
import atlas from 'world-atlas/countries-110m.json'

type Topology = Parameters<typeof feature>[0]

/** A ring that crosses the date line would be drawn across the whole map, so it runs on past ±180°. */
function unwrapped(ring: Position[]): Position[] {
  let previous = ring[0]?.[0] ?? 0
  const points = ring.map(([lng = 0, lat = 0]) => {
    previous = lng + 360 * Math.round((previous - lng) / 360)
    return [previous, lat]
  })
  const start = points[0]?.[0] ?? 0
  // Antarctica goes all the way round, and is closed along the pole.
  if (Math.abs(previous - start) > 180) return [...points, [previous, -90], [start, -90]]
  const turn = points.some(([lng = 0]) => lng < -270) ? 360 : 0
  return points.map(([lng = 0, lat = 0]) => [lng + turn, lat])
}

/** The countries of the world, from Natural Earth at 1:110 million. */
export function worldOutline(): MultiPolygon {
  const topology = atlas as unknown as Topology
  const { features } = feature(topology, 'countries') as unknown as FeatureCollection<Polygon | MultiPolygon>
  const polygons = features.flatMap(({ geometry }) =>
    geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates,
  )
  return { type: 'MultiPolygon', coordinates: polygons.map((rings) => rings.map(unwrapped)) }
}
