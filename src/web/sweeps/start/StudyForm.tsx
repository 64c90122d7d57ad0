import { useMutation } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import { Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { writeJson } from '../../../model/json'
import { api } from '../../api/client'
import { Form } from '../../form/Form'
import { actionsBelow } from '../../form/frames'
import { NO_REFUSALS } from '../../form/refusals'
import { uploadFiles } from '../../form/upload-files'
import { Button } from '../../ui/Button'
import { Panel } from '../../ui/Panel'
import { ErrorNotice } from '../../ui/states'
import type { OtherInputs } from './other-inputs'
import type { Subject } from './StartPage'

interface StudyFormProps {
  kind: 'sweeps' | 'seeks'
  subject: Subject
  others: OtherInputs
  /** What the request has besides its target and the other inputs. Null until that is complete. */
  request: object | null
  action: string
}

/** The inputs that stay the same, and the button that starts the study and opens its page. */
export function StudyForm({ kind, subject, others, request, action }: StudyFormProps): ReactNode {
  const navigate = useNavigate()
  const { spec, draft, setDraft, reading, inputs } = others
  const body = { target: subject.target, inputs, ...request }
  const start = useMutation({
    async mutationFn(sent: object) {
      const file_inputs = await uploadFiles(subject.uploadPath, reading.files)
      return api.post<{ id: string }>(`/${kind}`, { body: { ...sent, file_inputs } })
    },
    onSuccess: ({ id }) => navigate({ to: '/sweeps/$id', params: { id } }),
  })
  const isEmpty = spec.inputs.length === 0 && !spec.acceptsUnknownInputs
  return (
    <Panel title="Other inputs">
      <Form
        spec={spec}
        draft={draft}
        onChange={setDraft}
        problems={reading.problems}
        refusals={NO_REFUSALS}
        frame={(fields, actions) =>
          actionsBelow(
            isEmpty ? <p className="p-4 text-muted">There are no other inputs.</p> : fields,
            actions,
          )
        }
        onSubmit={() => request && !start.isPending && start.mutate(body)}
      >
        {start.error && writeJson(start.variables) === writeJson(body) && <ErrorNotice error={start.error} />}
        <Button
          type="submit"
          variant="primary"
          icon={Play}
          disabled={!request}
          busy={start.isPending}
          className="sm:self-start"
        >
          {action}
        </Button>
      </Form>
    </Panel>
  )
}
