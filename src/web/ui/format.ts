export { formatBytes } from '../../model/byte-size'

/** `combined_load` as `Combined load`. Symbols such as `d`, `F` and `Kt` keep their case, which has meaning. */
export function humanize(name: string): string {
  const words = name.replaceAll('_', ' ').trim() || name
  return /^[a-z]{3,}( |$)/.test(words) ? words.charAt(0).toUpperCase() + words.slice(1) : words
}

/** A function's name as a heading. It is no symbol, so it always starts with a capital. */
export function functionTitle(name: string): string {
  return humanize(name).replace(/^[a-z]/, (first) => first.toUpperCase())
}

/** The same for lists across packages, where `run`, the name of many a package's only function, would say nothing. */
export function toolTitle(packageName: string, functionName: string): string {
  return functionName === 'run' ? packageName : functionTitle(functionName)
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 9.95) return `${milliseconds.toFixed(1)} ms`
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`
  const seconds = Math.round(milliseconds / 1000)
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}
