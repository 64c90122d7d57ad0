import L from 'leaflet'
import { rampColour } from '../../../../model/widgets/outputs/colours'
import type { MapPoints } from '../../../../model/widgets/outputs/shapes'

const CELL_PIXELS = 4
/** In cells: how far a point's warmth spreads. */
const SPREAD = 2.5
const REACH = Math.ceil(3 * SPREAD)

/** The sum of the weights near each cell of the view, each spread as a bell. */
function densities(map: L.Map, points: MapPoints['points'], width: number, height: number): Float64Array {
  const weights = new Map<number, { x: number; y: number; weight: number }>()
  for (const { lat, lng, weight = 1 } of points) {
    const { x, y } = map.latLngToContainerPoint([lat, lng]).divideBy(CELL_PIXELS).floor()
    if (weight <= 0 || x < -REACH || y < -REACH || x >= width + REACH || y >= height + REACH) continue
    const key = (y + REACH) * (width + 2 * REACH) + x + REACH
    weights.set(key, { x, y, weight: weight + (weights.get(key)?.weight ?? 0) })
  }
  const cells = new Float64Array(width * height)
  for (const { x, y, weight } of weights.values()) {
    for (let row = Math.max(0, y - REACH); row <= Math.min(height - 1, y + REACH); row++) {
      for (let column = Math.max(0, x - REACH); column <= Math.min(width - 1, x + REACH); column++) {
        const bell = Math.exp(-((column - x) ** 2 + (row - y) ** 2) / (2 * SPREAD ** 2))
        cells[row * width + column] = (cells[row * width + column] ?? 0) + weight * bell
      }
    }
  }
  return cells
}

/** Draws the density of points over the map, anew for each view. Gives the function that removes it. */
export function addHeat(map: L.Map, points: MapPoints['points'], ramp: string[]): () => void {
  const canvas = L.DomUtil.create('canvas', 'pointer-events-none absolute', map.getPanes().overlayPane)
  const palette = Array.from({ length: 256 }, (_, level) => [
    ...rampColour(ramp, level / 255),
    Math.min(215, level * 10),
  ])

  function draw(): void {
    const { x: width, y: height } = map.getSize().divideBy(CELL_PIXELS).ceil()
    if (width === 0 || height === 0) return
    const cells = densities(map, points, width, height)
    const peak = cells.reduce((most, cell) => Math.max(most, cell), 0) || 1
    const image = new ImageData(width, height)
    cells.forEach(
      (cell, index) => void image.data.set(palette[Math.round((255 * cell) / peak)] ?? [], 4 * index),
    )
    Object.assign(canvas, { width, height }).getContext('2d')?.putImageData(image, 0, 0)
    Object.assign(canvas.style, { width: `${width * CELL_PIXELS}px`, height: `${height * CELL_PIXELS}px` })
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]))
  }

  draw()
  map.on('moveend resize', draw)
  return () => {
    map.off('moveend resize', draw)
    canvas.remove()
  }
}
