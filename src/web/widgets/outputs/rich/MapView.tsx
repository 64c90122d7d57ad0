import { type ReactNode, useEffect, useMemo } from 'react'
import type { MapKind } from '../../../../model/widgets/outputs/data-table'
import type { Output } from '../../../../model/widgets/outputs/port-output'
import type { LatLng } from '../../../../model/widgets/outputs/shapes'
import { BaseMap, useMap } from '../../../maps/BaseMap'
import { useChartTheme } from '../use-chart-theme'
import { DataBehind } from './DataBehind'
import { type MapDrawing, mapDrawingOf } from './map-drawings'
import type { RichProps } from './view'

function Layers({ drawing }: { drawing: MapDrawing }): null {
  const map = useMap()
  useEffect(() => drawing.addTo(map), [map, drawing])
  return null
}

export default function MapView({
  kind,
  shape,
  display,
  port,
  label,
  enlarged,
}: RichProps<MapKind>): ReactNode {
  const theme = useChartTheme()
  const output = useMemo(() => ({ kind, shape }) as Output<MapKind>, [kind, shape])
  const drawing = useMemo(() => mapDrawingOf(output, display.unit, theme), [output, display, theme])
  const { places, summary, legend, notes = [] } = drawing
  const declared = (port.widget?.options ?? {}) as { default_center?: LatLng; default_zoom?: number }
  // A centre that was declared before the run says less than the data, which may lie far from it.
  const center = shape.center ?? (places.length === 0 ? declared.default_center : undefined)
  return (
    <>
      <BaseMap
        // A stream's first points get a view of their own.
        key={places.length === 0 ? 'empty' : 'fitted'}
        label={`${label}. ${summary}.`}
        center={center}
        zoom={shape.zoom ?? (center || places.length === 1 ? declared.default_zoom : undefined)}
        fit={places}
        className={enlarged ? 'h-[72vh]' : 'h-80'}
      >
        <Layers drawing={drawing} />
      </BaseMap>
      {legend && (
        <p className="mt-2 flex items-center justify-center gap-2 text-xs text-muted">
          {legend[0]}
          <span
            className="h-2.5 w-32 rounded-sm"
            style={{ background: `linear-gradient(to right, ${theme.ramp})` }}
          />
          {legend[1]}
        </p>
      )}
      <DataBehind output={output} display={display} label={label} notes={notes} />
    </>
  )
}
