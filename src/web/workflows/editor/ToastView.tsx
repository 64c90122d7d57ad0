import { X } from 'lucide-react'
import { type ReactNode, useEffect } from 'react'
import { IconButton } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { useEditorState, useSession } from './session'

const GOOD_NEWS_MS = 5000

/** Good news leaves by itself. A refusal or a warning stays until it is closed or replaced. */
export function ToastView(): ReactNode {
  const { store } = useSession().editor
  const toast = useEditorState((state) => state.toast)
  useEffect(() => {
    if (!toast || toast.tone === 'bad' || toast.tone === 'warn') return
    const timer = setTimeout(() => store.setState({ toast: null }), GOOD_NEWS_MS)
    return () => clearTimeout(timer)
  }, [toast, store])

  return (
    <section
      aria-label="Messages"
      aria-live="polite"
      className="pointer-events-none absolute inset-x-4 bottom-14 z-10 flex justify-center"
    >
      {toast && (
        <div className="pointer-events-auto relative max-h-60 max-w-lg overflow-y-auto rounded-md border bg-surface shadow-lg">
          <Notice tone={toast.tone}>
            <p className="pr-7">{toast.text}</p>
          </Notice>
          <IconButton
            icon={X}
            label="Close the message"
            onClick={() => store.setState({ toast: null })}
            className="absolute top-1.5 right-1.5"
          />
        </div>
      )}
    </section>
  )
}
