import { rule } from '../forge/rules'
import { themeDeclarations, themeVariable } from '../forge/themes'

/** Light and dark, as in the dashboard. */
const COLOURS = {
  bg: ['#ffffff', '#181c21'],
  bgSubtle: ['#f6f7f8', '#101317'],
  bgElement: ['#eff1f3', '#21262d'],
  bgHover: ['#e6e9ec', '#2a3038'],
  text: ['#181d23', '#e6e9ed'],
  textMuted: ['#5a6470', '#9aa4b0'],
  textFaint: ['#6e7884', '#7f8995'],
  border: ['#d5dae0', '#353d47'],
  link: ['#126682', '#62b8d6'],
  primary: ['#126682', '#62b8d6'],
  primaryText: ['#ffffff', '#0b1a20'],
  error: ['#b92a26', '#f58882'],
  dangerBorder: ['#dc9493', '#875252'],
  dangerText: ['#b92a26', '#f58882'],
  success: ['#17703c', '#5cc489'],
  successBg: ['#e8f1ec', '#1f2d2b'],
  statusRunning: ['#17703c', '#5cc489'],
  statusStopped: ['#6e7884', '#7f8995'],
} as const

const MEASURES = {
  'fonts-sans': '"IBM Plex Sans", ui-sans-serif, system-ui, sans-serif',
  'fonts-mono': 'ui-monospace, SFMono-Regular, Menlo, Consolas, "Liberation Mono", monospace',
  'radius-md': '6px',
  'spacing-xs': '4px',
  'spacing-sm': '8px',
  'spacing-md': '12px',
  'spacing-lg': '16px',
  'spacing-xl': '24px',
}

export type ThemeToken = `colors-${keyof typeof COLOURS}` | keyof typeof MEASURES

/** A reference to a variable of `baseStyles`, which follows the light or dark theme. */
export const theme: (token: ThemeToken) => string = themeVariable

function colours(scheme: 'light' | 'dark'): string[] {
  const tokens = Object.entries(COLOURS).map(([name, [light, dark]]) => [
    `colors-${name}`,
    scheme === 'light' ? light : dark,
  ])
  return [`color-scheme: ${scheme}`, ...themeDeclarations(Object.fromEntries(tokens))]
}

/** Serve it at `/styles.css`, followed by Forge's `stylesToCSS()`. */
export const baseStyles: string = [
  rule(':root', [...colours('light'), ...themeDeclarations(MEASURES)]),
  rule(':root[data-theme="dark"]', colours('dark')),
  rule('body', [
    'margin: 0',
    `background: ${theme('colors-bg')}`,
    `color: ${theme('colors-text')}`,
    `font: 14px/1.45 ${theme('fonts-sans')}`,
  ]),
].join('')
