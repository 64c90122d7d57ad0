import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'
import { useShownTheme } from '../shell/use-shown-theme'
import { readToolMessage } from './tool-messages'

/** For a tool that never tells its height. */
const DEFAULT_HEIGHT = 600

/** All that a page may do on its own origin, but not lead the dashboard's tab elsewhere. */
const SANDBOX =
  'allow-scripts allow-same-origin allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox'

interface ToolFrameProps {
  title: string
  /** Each new object loads its address, even one that was loaded before: the tool may have moved on since. */
  visit: { url: string }
  hidden: boolean
  onNavigate(tool: string, params: Record<string, string>): void
}

export function ToolFrame({ title, visit, hidden, onNavigate }: ToolFrameProps): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null)
  const [height, setHeight] = useState(DEFAULT_HEIGHT)
  const theme = useShownTheme()

  useEffect(() => frame.current?.setAttribute('src', visit.url), [visit])

  const tell = (shown: string): void =>
    frame.current?.contentWindow?.postMessage({ type: 'set-theme', theme: shown }, '*')
  const onTheme = useEffectEvent(tell)
  useEffect(() => onTheme(theme), [theme])

  const onMessage = useEffectEvent(({ source, data }: MessageEvent): void => {
    const message = source && source === frame.current?.contentWindow ? readToolMessage(data) : null
    if (message?.type === 'get-theme') tell(theme)
    else if (message?.type === 'resize-iframe') setHeight(message.height)
    else if (message && !hidden) onNavigate(message.tool, message.params)
  })
  useEffect(() => {
    const listener = (event: MessageEvent): void => onMessage(event)
    addEventListener('message', listener)
    return () => removeEventListener('message', listener)
  }, [])

  return (
    <div hidden={hidden} className="overflow-hidden rounded-lg border bg-surface">
      <iframe
        ref={frame}
        title={title}
        sandbox={SANDBOX}
        allow="clipboard-write; fullscreen"
        style={{ height }}
        className="w-full"
      />
    </div>
  )
}
