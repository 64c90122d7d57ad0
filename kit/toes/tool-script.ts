import type { JSX } from 'hono/jsx/jsx-runtime'
import { scriptElement } from '../inline'

/** Runs in the tool's page, from its own text, so it can use nothing from around it. */
function followDashboard(): void {
  const root = document.documentElement
  const system = matchMedia('(prefers-color-scheme: dark)')
  let told: string | undefined
  function showTheme(): void {
    root.dataset.theme = told ?? (system.matches ? 'dark' : 'light')
  }
  showTheme()
  system.addEventListener('change', showTheme)
  if (parent === window) return

  addEventListener('message', ({ source, data }) => {
    if (source !== parent || data?.type !== 'set-theme') return
    told = data.theme === 'dark' ? 'dark' : 'light'
    showTheme()
  })
  parent.postMessage({ type: 'get-theme' }, '*')

  // JSX cannot spell a doctype. Without one, a page of no set height fills its frame, which could never shrink.
  if (document.compatMode === 'BackCompat') {
    const style = document.createElement('style')
    style.textContent = ':where(html, body) { height: fit-content }'
    document.head.append(style)
  }

  let last = { height: 0, frame: 0 }
  function reportHeight(): void {
    const { scrollHeight, clientHeight } = document.scrollingElement ?? root
    // scrollHeight is never less than the frame's, so by itself it would not let the frame shrink.
    const overflow = scrollHeight > clientHeight ? scrollHeight : 0
    const scrollbar = innerHeight - clientHeight
    const height = Math.ceil(Math.max(root.getBoundingClientRect().height, overflow) + Math.max(scrollbar, 0))
    // A page of 100vh and some padding outgrows every frame by the same amount, and would do so for ever.
    const chasesFrame = last.frame > 0 && height - last.height === innerHeight - last.frame
    const isNews = height !== last.height && !chasesFrame
    last = { height, frame: innerHeight }
    if (isNews) parent.postMessage({ type: 'resize-iframe', height }, '*')
  }
  const sizes = new ResizeObserver(reportHeight)
  sizes.observe(root)
  if (document.body) sizes.observe(document.body)
  for (const event of ['load', 'resize']) addEventListener(event, reportHeight)
}

/** Place it in `<body>`. It gives the page the dashboard's theme, and its frame the page's height. */
export function ToolScript(): JSX.Element {
  return scriptElement(`(${followDashboard})()`)
}
