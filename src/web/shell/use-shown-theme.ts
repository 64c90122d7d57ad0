import { useSyncExternalStore } from 'react'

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

function shownTheme(): 'light' | 'dark' {
  const { theme } = document.documentElement.dataset
  return theme === 'dark' || (theme !== 'light' && systemIsDark().matches) ? 'dark' : 'light'
}

/** The theme that the page has now, whether the user or the system chose it. */
export function useShownTheme(): 'light' | 'dark' {
  return useSyncExternalStore(subscribe, shownTheme)
}
