/** The colours of charts and maps. Those of text and lines are the dashboard's own. */
export interface ChartTheme {
  ink: string
  muted: string
  line: string
  edge: string
  surface: string
  series: string[]
  /** From low to high. */
  ramp: string[]
  /** From below zero, through it, to above. */
  divergingRamp: string[]
}

export const LIGHT_THEME: ChartTheme = {
  ink: '#181d23',
  muted: '#5a6470',
  line: '#e1e4e8',
  edge: '#bcc3cb',
  surface: '#ffffff',
  series: ['#16789a', '#d9730d', '#3a8f52', '#b8437a', '#7259c2', '#a08a12', '#c4423c', '#66727f'],
  ramp: ['#f6e8a6', '#8fcba4', '#3296a8', '#235c96', '#232a63'],
  divergingRamp: ['#1c5f96', '#7db3d4', '#f1f1ee', '#e89f78', '#b3342b'],
}

export const DARK_THEME: ChartTheme = {
  ink: '#e6e9ed',
  muted: '#9aa4b0',
  line: '#2a3038',
  edge: '#454e59',
  surface: '#181c21',
  series: ['#62b8d6', '#f0a04b', '#6cc688', '#e886b2', '#a897ee', '#d6c455', '#f58882', '#9aa4b0'],
  ramp: ['#2f3a78', '#2a6aa3', '#3aa3b0', '#93d0a6', '#f8ecab'],
  divergingRamp: ['#7cc4f0', '#37729c', '#2c3138', '#a85a43', '#f8a385'],
}

export function seriesColour({ series, ink }: ChartTheme, index: number): string {
  return series[index % series.length] ?? ink
}

/** A tool's colour, if it is only that: `url(…)` would fetch something, and a quote could end an attribute. */
export function safeColour(colour: string | undefined): string | undefined {
  return colour && /^(#[\da-f]{3,8}|[a-z]{3,20}|(rgb|hsl)a?\([\d\s.,%]+\))$/i.test(colour)
    ? colour
    : undefined
}

/** The red, green and blue at `share`, from 0 to 1, along a ramp. */
export function rampColour(ramp: string[], share: number): number[] {
  const place = Math.min(1, Math.max(0, share)) * (ramp.length - 1)
  const channel = (stop: number, at: number): number =>
    Number.parseInt(ramp[stop]?.slice(at, at + 2) ?? '0', 16)
  return [1, 3, 5].map((at) => {
    const from = channel(Math.floor(place), at)
    return Math.round(from + (channel(Math.ceil(place), at) - from) * (place % 1))
  })
}
