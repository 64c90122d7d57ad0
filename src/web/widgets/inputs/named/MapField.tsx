import { type ClipboardEvent, type ReactNode, useMemo } from 'react'
import type { PortType } from '../../../../model/types/port-type'
import { readNumber } from '../../../../model/units/read-number'
import { type LatLng, optionsOf } from '../../../../model/widgets/inputs/kinds'
import { BaseMap } from '../../../maps/BaseMap'
import { PointPicker } from '../../../maps/PointPicker'
import type { FieldProps } from '../../widget'
import { overwrite, pastedCells } from '../paste'
import { Rows } from '../Rows'
import { FIXED_POINTS, isBlank, NO_POINT, type PointDraft } from './points'

const HOW_TO: Record<string, string> = {
  map_point: 'Click the place',
  map_bbox: 'Click two opposite corners',
  map_polygon: 'Click each corner in turn',
  map_multipoint: 'Click each place',
}
const SHAPES: Record<string, 'box' | 'polygon'> = { map_bbox: 'box', map_polygon: 'polygon' }

function placeOf(point: PointDraft): LatLng | undefined {
  const [lat = Number.NaN, lng = Number.NaN] = point.map((text) => {
    const read = readNumber(text, { kind: 'number', name: 'Float' })
    return read.ok ? Number(read.value) : undefined
  })
  return Math.abs(lat) <= 90 && Math.abs(lng) <= 360 ? [lat, lng] : undefined
}

/** Any two opposite corners, as the south-west and the north-east one. */
function inBoxOrder(corners: PointDraft[]): PointDraft[] {
  const [[first, second], [from, to]] = [corners, corners.map(placeOf)]
  if (!first || !second || !from || !to) return corners
  const [south, north] = from[0] <= to[0] ? [first, second] : [second, first]
  const [west, east] = from[1] <= to[1] ? [first, second] : [second, first]
  return [
    [south[0], west[1]],
    [north[0], east[1]],
  ]
}

export default function MapField({
  port,
  draft,
  onChange,
  label,
  control,
}: FieldProps<PortType, PointDraft[]>): ReactNode {
  const kind = port.widget?.kind ?? ''
  const { default_center: center, default_zoom: zoom } = optionsOf(port)
  const names = FIXED_POINTS[kind]
  const places = useMemo(() => draft.map(placeOf), [draft])
  const known = places.filter((place) => place !== undefined)

  function put(index: number, [lat, lng]: LatLng, points = draft): void {
    const changed = overwrite(points, index, [[String(lat), String(lng)] satisfies PointDraft])
    onChange(kind === 'map_bbox' ? inBoxOrder(changed) : changed)
  }

  function add(place: LatLng): void {
    const gap = draft.findIndex(isBlank)
    if (gap >= 0) put(gap, place)
    else if (names)
      put(
        0,
        place,
        names.map(() => NO_POINT),
      )
    else put(draft.length, place)
  }

  function paste(event: ClipboardEvent, index: number): void {
    const cells = pastedCells(event)
    if (!cells?.every((row) => row.length === 2) || (names && index + cells.length > names.length)) return
    event.preventDefault()
    onChange(overwrite(draft, index, cells as PointDraft[]))
  }

  const row = (point: PointDraft, index: number): ReactNode => {
    const name = names?.[index] ?? String(index + 1)
    return (
      <div
        key={index}
        onPaste={(event) => paste(event, index)}
        className="flex min-w-0 flex-1 items-center gap-1.5"
      >
        {name && (
          <span aria-hidden className="min-w-5 shrink-0 text-xs text-muted">
            {name.replace(/(\w)\w*-(\w)\w*/, '$1$2').toUpperCase()}
          </span>
        )}
        {['Latitude', 'Longitude'].map((axis, at) => (
          <input
            key={axis}
            type="text"
            autoComplete="off"
            aria-label={[label, name, axis.toLowerCase()].filter(Boolean).join(' ')}
            placeholder={axis}
            value={point[at]}
            onChange={({ target }) => onChange(draft.with(index, point.with(at, target.value) as PointDraft))}
            className="control"
          />
        ))}
      </div>
    )
  }

  return (
    <fieldset {...control} className="flex min-w-0 flex-col gap-1.5">
      <BaseMap
        label={`Map for ${label}`}
        center={center}
        zoom={zoom ?? (known.length === 1 ? 5 : undefined)}
        fit={known}
        className="h-60"
      >
        <PointPicker places={places} shape={SHAPES[kind]} numbered={!names} onAdd={add} onMove={put} />
      </BaseMap>
      <p className="text-xs text-muted">
        {HOW_TO[kind]}, or move the map with the arrow keys and press Enter. Latitude comes first.
      </p>
      {names ? (
        draft.map(row)
      ) : (
        <Rows
          rows={draft}
          onChange={onChange}
          newRow={() => NO_POINT}
          label={label}
          hint="or paste two columns"
          whenEmpty=""
        >
          {row}
        </Rows>
      )}
    </fieldset>
  )
}
