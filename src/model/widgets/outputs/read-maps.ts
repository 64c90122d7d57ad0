import type { Part } from './part'
import { readColour } from './read-charts'
import type { Choropleth, LatLng, MapPoints, MapPolygons, MapView } from './shapes'

function readLatitude(part: Part): number {
  const degrees = part.finite()
  return Math.abs(degrees) <= 90 ? degrees : part.needs('a latitude from -90 to 90', 0)
}

function readLatLng(place: Part): LatLng {
  return Array.isArray(place.value)
    ? [readLatitude(place.at(0)), place.at(1).finite()]
    : [readLatitude(place.get('lat')), place.get('lng', 'lon').finite()]
}

function readView(map: Part): MapView {
  const center = map.get('default_center').optional
  return { center: center && readLatLng(center), zoom: map.get('default_zoom').optional?.finite() }
}

export function readMapPoints(map: Part): MapPoints {
  const points = map.get('points').list((point) => {
    const [lat, lng] = readLatLng(point)
    if (Array.isArray(point.value)) return { lat, lng }
    return {
      lat,
      lng,
      label: point.get('label').optional?.name(),
      colour: readColour(point),
      weight: point.get('weight').optional?.finite(),
    }
  })
  return { points, ...readView(map) }
}

export function readMapPolygons(map: Part): MapPolygons {
  const polygons = map.get('polygons').list((polygon) => ({
    coords: polygon.get('coords').list(readLatLng),
    label: polygon.get('label').optional?.name(),
    colour: readColour(polygon),
  }))
  return { polygons, ...readView(map) }
}

export function readChoropleth(map: Part): Choropleth {
  return {
    geojson: map.get('geojson').record(),
    values: new Map(map.get('values').entries((value, id) => [id, value.datum()])),
    ...readView(map),
  }
}
