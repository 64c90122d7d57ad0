export type Theme = 'system' | 'light' | 'dark'

const STORAGE_KEY = 'toolcrib.theme'

// A browser may be set to refuse storage. The theme then lasts until the next reload.
export function savedTheme(): Theme {
  try {
    const theme = localStorage.getItem(STORAGE_KEY)
    return theme === 'light' || theme === 'dark' ? theme : 'system'
  } catch {
    return 'system'
  }
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme
  try {
    localStorage.setItem(STORAGE_KEY, theme)
  } catch {}
}
