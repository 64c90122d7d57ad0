import { Link } from '@tanstack/react-router'
import { FileText, FlaskConical, GitCompareArrows, RotateCw } from 'lucide-react'
import { lazy, type ReactNode, Suspense, useState } from 'react'
import { Button, buttonClass } from '../ui/Button'
import type { Subject } from './subject'

const DIALOGS = {
  note: lazy(async () => ({ default: (await import('./dialogs')).NoteDialog })),
  replay: lazy(async () => ({ default: (await import('./dialogs')).ReplayDialog })),
  test: lazy(async () => ({ default: (await import('./dialogs')).TestCaseDialog })),
}

/** What can be done with a job or a run that has ended. */
export function CalculationActions({ subject }: { subject: Subject }): ReactNode {
  const [open, setOpen] = useState<keyof typeof DIALOGS | null>(null)
  const Opened = open && DIALOGS[open]
  const { id, kind, replayOf } = subject
  return (
    <>
      <Button icon={FileText} onClick={() => setOpen('note')}>
        Note
      </Button>
      <Button icon={RotateCw} onClick={() => setOpen('replay')}>
        Replay
      </Button>
      <Link to="/compare" search={replayOf ? { a: replayOf, b: id } : { a: id }} className={buttonClass()}>
        <GitCompareArrows size={15} /> Compare
      </Link>
      {kind === 'job' && (
        <Button icon={FlaskConical} onClick={() => setOpen('test')}>
          Save as test
        </Button>
      )}
      <Suspense>{Opened && <Opened subject={subject} onClose={() => setOpen(null)} />}</Suspense>
    </>
  )
}
