import axe from 'axe-core'
import type { Page } from 'playwright-core'

export const DESKTOP = { width: 1360, height: 900 }
const PHONE = { width: 375, height: 800 }

/** Those that can find something new in the dark, or on a phone. */
const RULES_OF_THE_LOOK = ['color-contrast', 'link-in-text-block', 'scrollable-region-focusable']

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

/**
 * What axe finds in the page in light at desktop width, and then in the dark on a phone, where it must not scroll
 * sideways either. `skipped` selects the parts that were checked before.
 */
export async function faultsOf(page: Page, { skipped = [] as string[], fitsPhone = true } = {}) {
  const faults = await violations(page, skipped, { rules: { 'target-size': { enabled: true } } })
  await page.emulateMedia({ colorScheme: 'dark' })
  if (fitsPhone) await page.setViewportSize(PHONE)
  faults.push(...(await violations(page, skipped, { runOnly: RULES_OF_THE_LOOK })))
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)
  if (excess > 0) faults.push(`${excess} px too wide`)
  await page.setViewportSize(DESKTOP)
  await page.emulateMedia({ colorScheme: 'light' })
  return faults
}
