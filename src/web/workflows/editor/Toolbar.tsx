import { Link, useNavigate } from '@tanstack/react-router'
import {
  ClipboardPaste,
  Download,
  FileUp,
  History,
  Keyboard,
  ListChecks,
  LoaderCircle,
  Network,
  Play,
  Redo2,
  Save,
  Undo2,
} from 'lucide-react'
import { Switch } from 'radix-ui'
import { type ReactNode, useId } from 'react'
import { counted } from '../../../model/wording'
import { WorkflowAccessBadges } from '../../access/WorkflowAccess'
import logo from '../../logo.svg'
import { Badge } from '../../ui/Badge'
import { Button, IconButton } from '../../ui/Button'
import { pasteByButton } from './commands'
import { countProblems } from './Findings'
import { useEditorState, useSession } from './session'
import type { Saving } from './use-saving'

export type DialogName = 'history' | 'import' | 'export' | 'keys'

interface ToolbarProps {
  saving: Saving
  autoInputs: boolean
  onAutoInputs: (isOn: boolean) => void
  isLayingOut: boolean
  onLayOut: () => void
  onOpen: (dialog: DialogName) => void
}

export function Toolbar({
  saving,
  autoInputs,
  onAutoInputs,
  isLayingOut,
  onLayOut,
  onOpen,
}: ToolbarProps): ReactNode {
  const session = useSession()
  const { editor, workflow } = session
  const navigate = useNavigate()
  const switchId = useId()
  const { history, baseVersion, hasChanges, canRun, report } = useEditorState((state) => state)
  const problems = countProblems(report)
  const rule = <span className="mx-1.5 h-5 border-l" />
  return (
    <header className="flex min-h-13 shrink-0 flex-wrap items-center gap-x-4 gap-y-2 border-b bg-surface px-4 py-2">
      <div className="flex min-w-0 flex-1 basis-72 items-center gap-2">
        <Link to="/" aria-label="Toolcrib" className="shrink-0">
          <img src={logo} alt="" className="size-5" />
        </Link>
        <Link to="/workflows" activeOptions={{ exact: true }} className="text-muted hover:text-ink">
          Workflows
        </Link>
        <span className="text-edge">/</span>
        <h1 title={workflow.description} className="truncate text-base font-semibold tracking-tight">
          {workflow.name}
        </h1>
        {baseVersion > 0 && <Badge>Version {baseVersion}</Badge>}
        <WorkflowAccessBadges workflow={workflow} />
        {hasChanges && <Badge tone="warn">Unsaved changes</Badge>}
      </div>
      <div className="flex items-center gap-0.5">
        <IconButton
          icon={Undo2}
          label="Undo"
          disabled={history.past.length === 0}
          onClick={() => editor.undo()}
        />
        <IconButton
          icon={Redo2}
          label="Redo"
          disabled={history.future.length === 0}
          onClick={() => editor.redo()}
        />
        <IconButton icon={ClipboardPaste} label="Paste" onClick={() => pasteByButton(session)} />
        <IconButton
          icon={isLayingOut ? LoaderCircle : Network}
          label="Lay out"
          aria-busy={isLayingOut}
          onClick={onLayOut}
          className={isLayingOut ? 'motion-safe:*:animate-spin' : '*:-rotate-90'}
        />
        {rule}
        <IconButton icon={FileUp} label="Import YAML" onClick={() => onOpen('import')} />
        <IconButton icon={Download} label="Export YAML" onClick={() => onOpen('export')} />
        <IconButton icon={History} label="Versions" onClick={() => onOpen('history')} />
        <IconButton icon={Keyboard} label="Keyboard" onClick={() => onOpen('keys')} />
        {rule}
        <Switch.Root
          id={switchId}
          checked={autoInputs}
          onCheckedChange={onAutoInputs}
          className="ml-1 h-4.5 w-8 shrink-0 rounded-full bg-edge p-0.5 aria-checked:bg-accent"
        >
          <Switch.Thumb className="block size-3.5 rounded-full bg-surface transition-transform data-[state=checked]:translate-x-3.5" />
        </Switch.Root>
        <label
          htmlFor={switchId}
          title="Gives each function that you add a wired input for every port"
          className="ml-1.5 cursor-pointer whitespace-nowrap"
        >
          Auto inputs
        </label>
      </div>
      <div className="flex items-center gap-2">
        <Button
          icon={ListChecks}
          aria-label="Validate"
          title={problems > 0 ? counted(problems, 'problem') : undefined}
          onClick={saving.validate}
        >
          Validate {problems > 0 && <Badge tone="bad">{problems}</Badge>}
        </Button>
        <Button
          icon={Save}
          variant={hasChanges ? 'primary' : 'plain'}
          aria-busy={saving.isSaving}
          aria-keyshortcuts="Control+S"
          onClick={() => saving.save()}
        >
          Save
        </Button>
        <Button
          icon={Play}
          variant={canRun && !hasChanges ? 'primary' : 'plain'}
          disabled={!canRun}
          title={canRun ? undefined : 'Save a version with nodes first'}
          onClick={() => navigate({ to: '/workflows/$slug/runs/new', params: { slug: workflow.reference } })}
        >
          Run
        </Button>
      </div>
    </header>
  )
}
