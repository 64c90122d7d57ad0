import L from 'leaflet'
import { Crosshair } from 'lucide-react'
import { type ReactNode, useEffect, useEffectEvent } from 'react'
import { type LatLng, textElement, useMap } from './BaseMap'

interface PointPickerProps {
  /** Undefined for a point that is not filled in yet. */
  places: (LatLng | undefined)[]
  shape?: 'box' | 'polygon'
  numbered: boolean
  onAdd: (place: LatLng) => void
  onMove: (index: number, place: LatLng) => void
}

/** More handles than this would stall the page. The shape is still drawn whole. */
const MAX_HANDLES = 500

/** With no more digits than a pixel at this zoom can tell apart. */
function pointedAt(map: L.Map, at: L.LatLng): LatLng {
  const { lat, lng } = at.wrap()
  const digits = Math.min(6, Math.ceil(Math.log10((256 * 2 ** map.getZoom()) / 360)) + 1)
  return [Number(lat.toFixed(digits)), Number(lng.toFixed(digits))]
}

/** Takes points by click, by drag, and by Enter at the middle of the map. */
export function PointPicker({ places, shape, numbered, onAdd, onMove }: PointPickerProps): ReactNode {
  const map = useMap()
  const add = useEffectEvent((at: L.LatLng) => onAdd(pointedAt(map, at)))
  const move = useEffectEvent((index: number, at: L.LatLng) => onMove(index, pointedAt(map, at)))

  useEffect(() => {
    const handlers: L.LeafletEventHandlerFnMap = {
      click: ({ latlng }) => add(latlng),
      keydown({ originalEvent: { key, target, ctrlKey, metaKey } }) {
        if (key === 'Enter' && target === map.getContainer() && !ctrlKey && !metaKey) add(map.getCenter())
      },
    }
    map.doubleClickZoom.disable()
    map.on(handlers)
    return () => void map.off(handlers)
  }, [map])

  useEffect(() => {
    const known = places.filter((place) => place !== undefined)
    const layers = L.layerGroup().addTo(map)
    const look = { className: 'picked-shape', interactive: false }
    if (shape === 'polygon' && known.length > 1) L.polygon(known, look).addTo(layers)
    if (shape === 'box' && known.length === 2) L.rectangle(known, look).addTo(layers)
    for (const [index, place] of places.slice(0, MAX_HANDLES).entries()) {
      if (!place) continue
      const html = textElement(numbered ? String(index + 1) : '')
      const icon = L.divIcon({ className: 'picked-point', html, iconSize: numbered ? [20, 20] : [16, 16] })
      const handle = L.marker(place, { icon, draggable: true, keyboard: false })
      handle.on('dragend', () => move(index, handle.getLatLng())).addTo(layers)
    }
    // A typed or restored point may be anywhere.
    if (known.length > 0 && !known.some((place) => map.getBounds().contains(place)))
      map.fitBounds(known, { maxZoom: map.getZoom(), padding: [24, 24], animate: false })
    return () => void layers.remove()
  }, [map, places, shape, numbered])

  return (
    <Crosshair
      size={26}
      className="pointer-events-none absolute top-1/2 left-1/2 z-1000 hidden -translate-1/2 text-ink [.base-map:focus-visible~&]:block"
    />
  )
}
