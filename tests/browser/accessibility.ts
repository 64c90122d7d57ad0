import axe from 'axe-core'
import type { Page } from 'playwright-core'

export const DESKTOP = { width: 1360, height: 900 }
const PHONE = { width: 375, height: 800 }

async function violations(page: Page, skipped: string[], options: axe.RunOptions): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source)
  return page.evaluate(
    async ({ exclude, options }) => {
      // A frame's resize observers run after its callbacks, so the second sees what they did.
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame)
      const found = await (window as unknown as { axe: typeof axe }).axe.run({ exclude }, options)
      return found.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
    },
    {
      exclude: skipped,
      options: { resultTypes: ['violations'], iframes: false, ...options } as axe.RunOptions,
    },
  )
}

/** What axe finds at desktop width. `skipped` selects parts that were checked before. */
export function faultsOf(page: Page, skipped: string[] = []): Promise<string[]> {
  return violations(page, skipped, { rules: { 'target-size': { enabled: true } } })
}

export async function faultsInTheDark(page: Page): Promise<string[]> {
  await page.emulateMedia({ colorScheme: 'dark' })
  const faults = await violations(page, [], { runOnly: ['color-contrast', 'link-in-text-block'] })
  await page.emulateMedia({ colorScheme: 'light' })
  return faults
}

/** The page must not scroll sideways, and a box that does must take the keyboard. */
export async function faultsOnAPhone(page: Page): Promise<string[]> {
  await page.setViewportSize(PHONE)
  const faults = await violations(page, [], { runOnly: ['scrollable-region-focusable'] })
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)
  await page.setViewportSize(DESKTOP)
  return excess > 0 ? [...faults, `${excess} px too wide`] : faults
}
