import type { DisplaySettings } from '../../api/schemas/system'
import 'leaflet/dist/leaflet.css'
import './map.css'
import { useQuery } from '@tanstack/react-query'
import L from 'leaflet'
import { createContext, type ReactNode, useContext, useEffect, useRef, useState } from 'react'
import { api } from '../api/client'
import { classes } from '../ui/classes'
import { worldOutline } from './world'

export type LatLng = [lat: number, lng: number]

interface BaseMapProps {
  label: string
  /** The first view: `center` when given, else all of `fit`, else the world. Later changes do not move it. */
  center?: LatLng
  zoom?: number
  fit?: LatLng[]
  /** Replaces the height. */
  className?: string
  /** Components that draw on the map, which they get from `useMap`. */
  children?: ReactNode
}

const MAX_ZOOM = 19
const MAX_FITTED_ZOOM = 14
const CENTRED_ZOOM = 5

const MapContext = createContext<L.Map | null>(null)

export function useMap(): L.Map {
  const map = useContext(MapContext)
  if (!map) throw new Error('A layer was drawn outside a BaseMap.')
  return map
}

/** Leaflet reads a string as HTML. Users' text goes to a tooltip or popup through this. */
export function textElement(text: string): HTMLElement {
  return Object.assign(document.createElement('span'), { textContent: text })
}

/** A map on the outline of the world, with tiles over it when the server names some. Import it on demand. */
export function BaseMap({ label, className = 'h-72', children, ...view }: BaseMapProps): ReactNode {
  const container = useRef<HTMLDivElement>(null)
  const [firstView] = useState(view)
  const [map, setMap] = useState<L.Map | null>(null)

  useEffect(() => {
    if (!container.current) return
    const created = createMap(container.current, firstView)
    const resizes = new ResizeObserver(() => created.invalidateSize())
    resizes.observe(container.current)
    setMap(created)
    return () => {
      resizes.disconnect()
      created.remove()
    }
  }, [firstView])

  return (
    <div className={classes('relative isolate overflow-hidden rounded-md border border-edge', className)}>
      <div
        ref={container}
        role="application"
        aria-label={label}
        className="base-map size-full -outline-offset-2"
      />
      {map && (
        <MapContext value={map}>
          <Tiles />
          {children}
        </MapContext>
      )}
    </div>
  )
}

function createMap(element: HTMLElement, { center, zoom, fit = [] }: Omit<BaseMapProps, 'label'>): L.Map {
  // Leaflet ends a zoom animation on a timer, which throws if the map has gone by then.
  const map = L.map(element, { maxZoom: MAX_ZOOM, scrollWheelZoom: false, zoomAnimation: false })
  if (center) map.setView(center, zoom ?? CENTRED_ZOOM)
  else if (fit.length > 0) map.fitBounds(fit, { padding: [32, 32], maxZoom: zoom ?? MAX_FITTED_ZOOM })
  else map.setView([25, 0], zoom ?? 1)

  // The wheel scrolls the page until the map is chosen.
  map.on('focus', () => map.scrollWheelZoom.enable()).on('blur', () => map.scrollWheelZoom.disable())
  map.attributionControl.setPrefix(false)
  L.control.scale({ imperial: false }).addTo(map)

  // Below the tiles, so that it shows wherever one fails to load.
  map.createPane('outline').style.zIndex = '100'
  L.geoJSON(worldOutline(), {
    pane: 'outline',
    interactive: false,
    style: { className: 'base-map-land' },
  }).addTo(map)
  return map
}

function Tiles(): null {
  const map = useMap()
  const { data } = useQuery({
    queryKey: ['display-settings'],
    queryFn: ({ signal }) => api.get<DisplaySettings>('/display-settings', { signal }),
    staleTime: Number.POSITIVE_INFINITY,
  })
  useEffect(() => {
    if (!data?.map_tiles) return
    const attribution = textElement(data.map_attribution ?? '').innerHTML
    // Public tile servers refuse requests that do not say where they come from.
    const tiles = L.tileLayer(data.map_tiles, { attribution, maxZoom: MAX_ZOOM, referrerPolicy: 'origin' })
    tiles.addTo(map)
    return () => void tiles.remove()
  }, [map, data])
  return null
}
