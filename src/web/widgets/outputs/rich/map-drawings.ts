import L from 'leaflet'
import {
  type ChartTheme,
  rampColour,
  safeColour,
  seriesColour,
} from '../../../../model/widgets/outputs/colours'
import type { MapKind } from '../../../../model/widgets/outputs/data-table'
import { quantityText } from '../../../../model/widgets/outputs/format-number'
import type { Output } from '../../../../model/widgets/outputs/port-output'
import type { Choropleth, LatLng, MapPoints, MapPolygons } from '../../../../model/widgets/outputs/shapes'
import { extent } from '../../../../model/widgets/outputs/statistics'
import { counted, listed, quote } from '../../../../model/wording'
import { textElement } from '../../../maps/BaseMap'
import { addHeat } from './heat-layer'

export interface MapDrawing {
  /** What the first view takes in. */
  places: LatLng[]
  summary: string
  notes?: string[]
  /** The words at the two ends of the colour ramp. */
  legend?: [low: string, high: string]
  /** Gives the function that removes it again. */
  addTo(map: L.Map): () => void
}

/** Labels of more points than this would cover each other, so they show under the pointer. */
const MAX_STANDING_LABELS = 8
const MAX_SVG_POINTS = 2000

const placeOf = ({ lat, lng }: MapPoints['points'][number]): LatLng => [lat, lng]

function adding(layers: () => L.Layer[]): MapDrawing['addTo'] {
  return (map) => {
    const group = L.layerGroup(layers()).addTo(map)
    return () => void group.remove()
  }
}

function labelled<T extends L.Layer>(layer: T, text: string | undefined, options?: L.TooltipOptions): T {
  return text ? layer.bindTooltip(() => textElement(text), { ...options, className: 'before:hidden' }) : layer
}

function markers(points: MapPoints['points'], theme: ChartTheme): L.Layer[] {
  const isDense = points.length > MAX_SVG_POINTS
  const look = {
    radius: isDense ? 3 : 6,
    weight: isDense ? 0 : 1.5,
    color: theme.surface,
    fillOpacity: 1,
    renderer: isDense ? L.canvas() : undefined,
  }
  return points.map(({ lat, lng, label, colour }) =>
    labelled(
      L.circleMarker([lat, lng], { ...look, fillColor: safeColour(colour) ?? seriesColour(theme, 0) }),
      label || `${lat}, ${lng}`,
      { permanent: !!label && points.length <= MAX_STANDING_LABELS, direction: 'right', offset: [6, 0] },
    ),
  )
}

function route({ points }: MapPoints, theme: ChartTheme): MapDrawing {
  const last = points.length - 1
  const stops = points.flatMap((point, index) => {
    const end = index === 0 ? 'Start' : index === last ? 'End' : undefined
    const label = [end, point.label].filter(Boolean).join(': ')
    return label ? [{ ...point, label }] : []
  })
  const places = points.map(placeOf)
  return {
    places,
    summary: `A route through ${counted(points.length, 'point')}`,
    addTo: adding(() => [
      L.polyline(places, { color: seriesColour(theme, 0), weight: 3 }),
      ...markers(stops, theme),
    ]),
  }
}

function areas({ polygons }: MapPolygons, theme: ChartTheme): MapDrawing {
  return {
    places: polygons.flatMap(({ coords }) => coords),
    summary: counted(polygons.length, 'polygon'),
    addTo: adding(() =>
      polygons
        .filter(({ coords }) => coords.length > 0)
        .map(({ coords, label, colour }) =>
          labelled(
            L.polygon(coords, {
              color: safeColour(colour) ?? seriesColour(theme, 0),
              weight: 2,
              fillOpacity: 0.25,
            }),
            label,
            {
              permanent: polygons.length <= MAX_STANDING_LABELS,
              direction: 'center',
            },
          ),
        ),
    ),
  }
}

function choropleth(
  { geojson, values }: Choropleth,
  unit: string | undefined,
  theme: ChartTheme,
): MapDrawing {
  const idOf = ({ id, properties }: GeoJSON.Feature): string => {
    const known = [id, properties?.id, properties?.name]
      .filter((name) => name !== undefined && name !== null)
      .map(String)
    return known.find((name) => values.has(name)) ?? known[0] ?? ''
  }
  const range = extent(values.values())
  const [least, most] = range ?? [0, 0]
  const unplaced = new Set(values.keys())
  let unvalued = 0
  const layer = L.geoJSON(geojson as unknown as GeoJSON.GeoJsonObject, {
    pointToLayer: (_, place) => L.circleMarker(place),
    style(feature) {
      const value = (feature && values.get(idOf(feature))) ?? Number.NaN
      if (!Number.isFinite(value)) return { color: theme.muted, weight: 1, dashArray: '3 3', fillOpacity: 0 }
      const fillColor = `rgb(${rampColour(theme.ramp, most > least ? (value - least) / (most - least) : 0.5)})`
      return { color: theme.surface, weight: 1, fillColor, fillOpacity: 0.85 }
    },
    onEachFeature(feature, region) {
      const id = idOf(feature)
      unplaced.delete(id)
      if (!Number.isFinite(values.get(id))) unvalued++
      labelled(region, `${feature.properties?.name ?? id}: ${quantityText(values.get(id), unit)}`, {
        sticky: true,
      })
    },
  })
  const bounds = layer.getBounds()
  return {
    places: bounds.isValid() ? [bounds.getSouthWest(), bounds.getNorthEast()].map(placeOf) : [],
    summary: `${counted(layer.getLayers().length, 'region')}, coloured by value`,
    legend: range && [quantityText(least, unit), quantityText(most, unit)],
    notes: [
      ...(unvalued > 0 ? [`${counted(unvalued, 'region')} without a value: a dashed outline.`] : []),
      ...(unplaced.size > 0 ? [`No region has the id ${listed([...unplaced].map(quote), 'or')}.`] : []),
    ],
    addTo: adding(() => [layer]),
  }
}

export function mapDrawingOf(
  { kind, shape }: Output<MapKind>,
  unit: string | undefined,
  theme: ChartTheme,
): MapDrawing {
  if (kind === 'map_choropleth') return choropleth(shape, unit, theme)
  if (kind === 'map_polygons') return areas(shape, theme)
  if (kind === 'map_route') return route(shape, theme)
  const { points } = shape
  const common = { places: points.map(placeOf), summary: counted(points.length, 'point') }
  if (kind === 'map_points') return { ...common, addTo: adding(() => markers(points, theme)) }
  const negative = points.filter(({ weight = 1 }) => weight < 0).length
  return {
    ...common,
    legend: ['Sparse', 'Densest in view'],
    notes: negative > 0 ? [`${counted(negative, 'point')} with a negative weight: not drawn.`] : [],
    addTo: (map) => addHeat(map, points, theme.ramp),
  }
}
