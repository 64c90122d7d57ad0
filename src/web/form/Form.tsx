import {
  type ClipboardEvent,
  type FocusEvent,
  type ReactNode,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react'
import { flushSync } from 'react-dom'
import type { Problem } from '../../model/result'
import { counted } from '../../model/wording'
import { Notice } from '../ui/Notice'
import { useShortcut } from '../ui/use-shortcut'
import { pastedCells, refuseCells } from '../widgets/inputs/paste'
import { isDrawn, PortFields } from '../widgets/PortFields'
import { ProblemsContext } from '../widgets/problems'
import { widgets } from '../widgets/registry'
import { WidgetsContext } from '../widgets/widget'
import { actionsBelow, type Frame } from './frames'
import { type FormDraft, type FormSpec, formPort } from './read-form'

const LISTED_PROBLEMS = 5

interface FormProps {
  spec: FormSpec
  draft: FormDraft
  onChange: (draft: FormDraft) => void
  /** Those of `readForm`. Each shows once its field was left, or the form was submitted. */
  problems: Problem[]
  /** Those that the server found in this draft. */
  refusals: Problem[]
  /** Called only when there are no `problems`. */
  onSubmit: () => void
  frame?: Frame
  /** The buttons. */
  children: ReactNode
}

/** The form for any ports. Ctrl+Enter submits it from anywhere on the page. */
export function Form({
  spec,
  draft,
  onChange,
  problems,
  refusals,
  onSubmit,
  frame = actionsBelow,
  children,
}: FormProps): ReactNode {
  const form = useRef<HTMLFormElement>(null)
  const [attempted, setAttempted] = useState(false)
  const [visited, setVisited] = useState<ReadonlySet<string>>(new Set())
  const [pasteRefusals, setPasteRefusals] = useState<Problem[]>([])
  const [claims, setClaims] = useState<string[]>([])

  const claim = useCallback((path: string) => {
    setClaims((paths) => [...paths, path])
    return () => setClaims((paths) => paths.toSpliced(paths.indexOf(path), 1))
  }, [])
  const shown = useMemo(
    () => [
      ...problems.filter(({ path }) => attempted || visited.has(path) || visited.has(inputOf(path))),
      ...refusals,
      ...pasteRefusals,
    ],
    [problems, refusals, pasteRefusals, attempted, visited],
  )
  const context = useMemo(() => ({ byPath: messagesByPath(shown), claim }), [shown, claim])
  const unclaimed = shown.filter(({ path }) => !claims.includes(path))

  useShortcut(
    (event) => event.key === 'Enter' && (event.ctrlKey || event.metaKey),
    () => form.current?.requestSubmit(),
  )
  useEffect(() => {
    if (refusals.length > 0) focusProblem(form.current)
  }, [refusals])

  function refusePaste(event: ClipboardEvent): void {
    const message = refuseCells(event)
    if (message) setPasteRefusals([{ path: pathOf(event.target), message }])
  }

  function edit(changed: FormDraft): void {
    if (pasteRefusals.length > 0) setPasteRefusals([])
    onChange(changed)
  }

  function visit({ target, relatedTarget }: FocusEvent<HTMLElement>): void {
    // A message that appeared now would move the button from under the pointer.
    if (relatedTarget instanceof HTMLButtonElement && relatedTarget.matches(':hover')) return
    const path = pathOf(target)
    const isFilled = 'value' in target ? target.value : target.isContentEditable && target.textContent
    if (path && isFilled && !visited.has(path)) setVisited(new Set(visited).add(path))
  }

  // A table's pasted cells are many and some are out of sight, so their problems show at once.
  function visitPasted(event: ClipboardEvent): void {
    if (pastedCells(event)) setVisited(new Set(visited).add(inputOf(pathOf(event.target))))
  }

  const fields = (
    <div className="flex flex-col gap-4 p-4">
      <WidgetsContext value={widgets}>
        <ProblemsContext value={context}>
          <PortFields type={formPort(spec).type} path="" label="" draft={draft} onChange={edit} />
        </ProblemsContext>
      </WidgetsContext>
      {!spec.inputs.some(isDrawn) && !spec.acceptsUnknownInputs && (
        <p className="text-muted">This function takes no inputs.</p>
      )}
    </div>
  )
  const actions = (
    <>
      {unclaimed.length > 0 && (
        <Notice tone="bad">
          {unclaimed
            .slice(0, LISTED_PROBLEMS)
            .map(({ message }) => message)
            .join('\n')}
          {unclaimed.length > LISTED_PROBLEMS &&
            `\nAnd ${counted(unclaimed.length - LISTED_PROBLEMS, 'more problem')}.`}
        </Notice>
      )}
      {children}
    </>
  )

  return (
    <form
      ref={form}
      noValidate
      onBlur={visit}
      onPasteCapture={visitPasted}
      onPaste={refusePaste}
      onSubmit={(event) => {
        event.preventDefault()
        flushSync(() => setAttempted(problems.length > 0))
        if (problems.length === 0) onSubmit()
        else focusProblem(form.current)
      }}
    >
      {frame(fields, actions)}
    </form>
  )
}

/** The input that a path lies in. */
function inputOf(path: string): string {
  return path.replace(/[.[].*/s, '')
}

function pathOf(target: EventTarget): string {
  return (target as HTMLElement).closest<HTMLElement>('[data-path]')?.dataset.path ?? ''
}

function messagesByPath(problems: Problem[]): Map<string, string[]> {
  const byPath = new Map<string, string[]>()
  for (const { path, message } of problems) byPath.set(path, [...(byPath.get(path) ?? []), message])
  return byPath
}

function focusProblem(form: HTMLFormElement | null): void {
  const invalid = form?.querySelector<HTMLElement>('[aria-invalid="true"]')
  const control = invalid?.querySelector<HTMLElement>('input, select, textarea, button') ?? invalid
  control?.focus({ preventScroll: true })
  control?.scrollIntoView({ block: 'center' })
}
