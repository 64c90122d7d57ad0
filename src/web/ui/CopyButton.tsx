import { Check, Copy, X } from 'lucide-react'
import { type ReactNode, useEffect, useState } from 'react'
import { IconButton } from './Button'

const OUTCOMES = {
  copied: { icon: Check, words: 'Copied' },
  refused: { icon: X, words: 'The browser did not allow copying' },
}

/** `text` is a function, as a long value is only written out when someone asks for it. */
export function CopyButton({ label, text }: { label: string; text: () => string }): ReactNode {
  const [outcome, setOutcome] = useState<keyof typeof OUTCOMES>()
  useEffect(() => {
    if (!outcome) return
    const timer = setTimeout(setOutcome, 1500, undefined)
    return () => clearTimeout(timer)
  }, [outcome])

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text())
      setOutcome('copied')
    } catch {
      setOutcome('refused')
    }
  }

  const shown = outcome && OUTCOMES[outcome]
  return (
    <span className="relative inline-flex">
      <IconButton icon={shown?.icon ?? Copy} label={label} title={shown?.words ?? label} onClick={copy} />
      <span aria-live="polite" className="sr-only">
        {shown?.words}
      </span>
    </span>
  )
}
