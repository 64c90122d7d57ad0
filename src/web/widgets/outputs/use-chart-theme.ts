import { type ChartTheme, DARK_THEME, LIGHT_THEME } from '../../../model/widgets/outputs/colours'
import { useShownTheme } from '../../shell/use-shown-theme'

/** The page's colours for what is drawn by script, which cannot follow a style sheet. */
export function useChartTheme(): ChartTheme {
  return useShownTheme() === 'dark' ? DARK_THEME : LIGHT_THEME
}
