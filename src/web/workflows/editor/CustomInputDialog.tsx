import { type ReactNode, useState } from 'react'
import type { InputSpec } from '../../../model/workflows/graph'
import { typeOfInput } from '../../../model/workflows/input-port'
import { DialogForm } from '../../ui/DialogForm'
import { InputSpecFields } from '../properties/InputSpecFields'

interface CustomInputDialogProps {
  onAdd: (spec: InputSpec) => void
  onClose: () => void
}

export function CustomInputDialog({ onAdd, onClose }: CustomInputDialogProps): ReactNode {
  const [spec, setSpec] = useState<InputSpec>({ type_expr: '' })
  const [attempted, setAttempted] = useState(false)
  return (
    <DialogForm
      title="Custom input"
      description="A value that each run asks for: a list, a struct, a choice or a file."
      onClose={onClose}
      submitLabel="Add the input"
      onSubmit={() => {
        setAttempted(true)
        if (!typeOfInput(spec).ok) return
        onAdd(spec)
        onClose()
      }}
    >
      <InputSpecFields
        spec={spec}
        onChange={(change) => setSpec({ ...spec, ...change })}
        showsProblems={attempted}
      />
    </DialogForm>
  )
}
