import { type Browser, chromium } from 'playwright-core'

// The headless shell has no window to draw, which halves the cost of a page.
const CHROMIUM_NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
]

export function launchBrowser(): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM_PATH || CHROMIUM_NAMES.map((name) => Bun.which(name)).find(Boolean)
  if (!executablePath)
    throw new Error('The browser tests need Chromium. Put it on PATH, or set CHROMIUM_PATH.')
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
}
