import { readStored, writeStored } from '../ui/stored'

export type Theme = 'system' | 'light' | 'dark'

export function savedTheme(): Theme {
  const theme = readStored('theme')
  return theme === 'light' || theme === 'dark' ? theme : 'system'
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme
  writeStored('theme', theme)
}
