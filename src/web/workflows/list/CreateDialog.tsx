import { useMutation } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { WorkflowView } from '../../../api/schemas/workflows'
import { SLUG, SLUG_RULE } from '../../../model/workflows/graph'
import { OwnerField } from '../../access/OwnerField'
import { api } from '../../api/client'
import { DialogForm } from '../../ui/DialogForm'
import { TextField } from '../../ui/fields'
import { refreshWorkflows } from '../api'
import { slugOf } from './slug'

export function CreateDialog({ onClose }: { onClose: () => void }): ReactNode {
  const navigate = useNavigate()
  const [name, setName] = useState('')
  const [ownSlug, setOwnSlug] = useState<string>()
  const [description, setDescription] = useState('')
  const [owner, setOwner] = useState<string>()
  const [attempted, setAttempted] = useState(false)
  const slug = ownSlug ?? slugOf(name)
  const create = useMutation({
    mutationFn: () =>
      api.post<WorkflowView>('/workflows', { body: { slug, name: name.trim() || null, description, owner } }),
    onSuccess(made) {
      void refreshWorkflows()
      return navigate({ to: '/workflows/$slug/edit', params: { slug: made.reference } })
    },
  })
  return (
    <DialogForm
      title="New workflow"
      description="Functions joined into one calculation, with the units converted between them."
      onClose={onClose}
      submitLabel="Create"
      request={create}
      onSubmit={() => {
        setAttempted(true)
        if (SLUG.test(slug)) create.mutate()
      }}
    >
      <TextField label="Name" placeholder="Shaft check" value={name} onChange={setName} />
      <TextField
        label="Slug"
        placeholder="shaft-check"
        help="Its name in addresses and commands. It cannot be changed later."
        value={slug}
        onChange={setOwnSlug}
        problems={attempted && !SLUG.test(slug) ? [`${SLUG_RULE}.`] : []}
      />
      <TextField label="Description" value={description} onChange={setDescription} />
      <OwnerField value={owner} onChange={setOwner} />
    </DialogForm>
  )
}
