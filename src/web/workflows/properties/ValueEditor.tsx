import { type ReactNode, useMemo, useState } from 'react'
import type { PortType } from '../../../model/types/port-type'
import { checkValue } from '../../../model/values/check-value'
import type { Value } from '../../../model/values/value'
import { restoreForm } from '../../form/restore-form'
import { ProblemList } from '../../ui/ProblemList'
import { Control } from '../../widgets/Control'
import { restoreDraft } from '../../widgets/drafts'
import { refuseCells } from '../../widgets/inputs/paste'
import { type FormProblems, ProblemsContext } from '../../widgets/problems'
import { widgets } from '../../widgets/registry'
import { type Draft, WidgetsContext } from '../../widgets/widget'
import { readEntry } from './read-entry'
import { useDraftOf } from './use-draft-of'
import { useStage } from './use-stage'

interface ValueEditorProps {
  name: string
  label: string
  type: PortType
  /** As it was typed. Undefined while the field is empty. */
  value: Value | undefined
  onChange: (value: Value | undefined) => void
}

/** The problems are listed below the whole field, where the narrow panel has room for them. */
const UNCLAIMED: FormProblems = { byPath: new Map(), claim: () => () => {} }

/** A value that its type's widget could not show whole, such as one from a file, is edited as JSON. */
function open(name: string, type: PortType, value: Value | undefined): { shownAs: PortType; draft: Draft } {
  if (value === undefined) return { shownAs: type, draft: undefined }
  const checked = checkValue(value, type, name)
  if (checked.ok) {
    const job = { given_inputs: { [name]: value }, inputs: { [name]: checked.value }, input_files: {} }
    const spec = { inputs: [{ name, type, required: false }], acceptsUnknownInputs: false }
    return { shownAs: type, draft: restoreForm(spec, job).fields.get(name) }
  }
  const shownAs: PortType = type.kind === 'number' && typeof value !== 'object' ? type : { kind: 'object' }
  return { shownAs, draft: restoreDraft(widgets, value, { name, type: shownAs, required: false }) }
}

/** A constant or a default, in the widget that a form has for its type. */
export function ValueEditor({ name, label, type, value, onChange }: ValueEditorProps): ReactNode {
  const [{ shownAs, draft }, enter] = useDraftOf([value, type], () => open(name, type, value))
  const [stage, handlers] = useStage()
  const [pasteRefusal, setPasteRefusal] = useState<string>()
  const port = useMemo(() => ({ name, type: shownAs, required: false }), [name, shownAs])
  const checked = value === undefined ? undefined : checkValue(value, type, name)
  const problems = checked?.ok === false ? checked.problems : readEntry(draft, port).problems

  function change(entered: Draft): void {
    const typed = readEntry(entered, port).value
    setPasteRefusal(undefined)
    enter({ shownAs, draft: entered }, [typed, type])
    onChange(typed)
  }

  return (
    <fieldset className="min-w-0" {...handlers} onPaste={(event) => setPasteRefusal(refuseCells(event))}>
      <WidgetsContext value={widgets}>
        <ProblemsContext value={UNCLAIMED}>
          <Control port={port} path={name} label={label} draft={draft} onChange={change} />
        </ProblemsContext>
      </WidgetsContext>
      <ProblemList
        messages={
          pasteRefusal ? [pasteRefusal] : stage === 'typing' ? [] : problems.map(({ message }) => message)
        }
      />
    </fieldset>
  )
}
