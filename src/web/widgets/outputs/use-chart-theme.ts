import { useSyncExternalStore } from 'react'
import { type ChartTheme, DARK_THEME, LIGHT_THEME } from '../../../model/widgets/outputs/colours'

const systemIsDark = (): MediaQueryList => matchMedia('(prefers-color-scheme: dark)')

function subscribe(onChange: () => void): () => void {
  const [system, choice] = [systemIsDark(), new MutationObserver(onChange)]
  system.addEventListener('change', onChange)
  choice.observe(document.documentElement, { attributeFilter: ['data-theme'] })
  return () => {
    system.removeEventListener('change', onChange)
    choice.disconnect()
  }
}

function currentTheme(): ChartTheme {
  const { theme } = document.documentElement.dataset
  return theme === 'dark' || (theme !== 'light' && systemIsDark().matches) ? DARK_THEME : LIGHT_THEME
}

/** The page's colours for what is drawn by script, which cannot follow a style sheet. */
export function useChartTheme(): ChartTheme {
  return useSyncExternalStore(subscribe, currentTheme)
}
