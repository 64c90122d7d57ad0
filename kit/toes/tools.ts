export { type HostEvent, on } from './events'
export { baseStyles, type ThemeToken, theme } from './theme'
export { ToolScript } from './tool-script'
