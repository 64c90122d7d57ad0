import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { counted } from '../../../model/wording'
import type { Finding, GraphReport } from '../../../model/workflows/report'
import { CheckIcon } from '../../packages/CheckIcon'
import { IconButton } from '../../ui/Button'
import { edgeId, selectionOf } from '../state/selection'
import { countProblems, Findings } from './Findings'
import { useSession } from './session'

export function ValidationPanel({
  report,
  onClose,
}: {
  report: GraphReport
  onClose: () => void
}): ReactNode {
  const { editor } = useSession()

  function show({ edge, path, node_key }: Finding): void {
    const keys = edge ? [edge.source_node_key, edge.target_node_key] : (path ?? [node_key ?? ''])
    editor.select(edge ? selectionOf([], [edgeId(edge)]) : selectionOf(keys))
    editor.reveal(keys)
  }

  return (
    <section aria-label="Validation" className="flex max-h-[40%] shrink-0 flex-col border-t bg-surface">
      <header className="flex items-center gap-2 py-1.5 pr-2 pl-4">
        <CheckIcon status={report.valid ? 'pass' : 'fail'} size={14} />
        <h2 aria-live="polite" className="flex-1 font-semibold">
          {report.valid ? 'The workflow is valid' : counted(countProblems(report), 'problem')}
        </h2>
        <IconButton icon={X} label="Close the validation" onClick={onClose} />
      </header>
      <div className="flex flex-col gap-1 overflow-y-auto border-t p-2 empty:hidden">
        <Findings report={report} onPick={show} />
      </div>
    </section>
  )
}
