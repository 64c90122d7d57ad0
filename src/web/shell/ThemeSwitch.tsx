import { Monitor, Moon, Sun } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Segmented } from '../ui/Segmented'
import { applyTheme, savedTheme, type Theme } from './theme'

export function ThemeSwitch(): ReactNode {
  const [theme, setTheme] = useState(savedTheme)
  return (
    <Segmented<Theme>
      aria-label="Theme"
      value={theme}
      onChange={(chosen) => {
        applyTheme(chosen)
        setTheme(chosen)
      }}
      options={[
        { value: 'system', label: 'System theme', icon: Monitor },
        { value: 'light', label: 'Light theme', icon: Sun },
        { value: 'dark', label: 'Dark theme', icon: Moon },
      ]}
    />
  )
}
