import { useMutation } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import { MessagesSquare, SendHorizontal, Square } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useState } from 'react'
import { apiPath } from '../../../client/api-client'
import { hasEnded } from '../../../model/job'
import { api } from '../../api/client'
import { Form } from '../../form/Form'
import type { Frame } from '../../form/frames'
import { FileList } from '../../jobs/FileList'
import { Button } from '../../ui/Button'
import { classes } from '../../ui/classes'
import { Panel } from '../../ui/Panel'
import { Empty, ErrorNotice, ErrorState, Loading } from '../../ui/states'
import { isDrawn } from '../../widgets/PortFields'
import { ValueList } from '../../widgets/ValueList'
import type { LayoutProps } from '../layout-props'
import type { OpenJob } from '../use-tool-form'
import { Conversation } from './Conversation'
import { replyPort, turnsAfter } from './turns'

/** Each message starts a job that is sent every turn so far, so the job in the URL is the conversation. */
export default function ChatLayout({ fields, reading, run, canRun, inUrl }: LayoutProps): ReactNode {
  const navigate = useNavigate()
  const [text, setText] = useState('')
  const { open } = inUrl
  const isAnswering = open !== undefined && !hasEnded(open.job.status)
  const isBusy = isAnswering || run.isStarting || (inUrl.id !== undefined && !open)
  const cancel = useMutation({ mutationFn: (id: string) => api.post(apiPath`/jobs/${id}/cancel`) })

  function send(): void {
    if (isBusy || text.trim() === '') return
    const messages = [
      ...(open ? turnsAfter(open.job, open.fn.ports.outputs) : []),
      { role: 'user', content: text },
    ]
    // The text stays until its job exists, and what was typed since then stays too.
    run.start({ ...reading, payload: { ...reading.payload, messages } }, () =>
      setText((now) => (now.startsWith(text) ? now.slice(text.length) : now)),
    )
  }

  function clear(): void {
    if (isAnswering) cancel.mutate(open.job.id)
    void navigate({ to: '.', search: {}, resetScroll: false })
  }

  function sendOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
    if (
      event.key !== 'Enter' ||
      event.shiftKey ||
      event.ctrlKey ||
      event.metaKey ||
      event.nativeEvent.isComposing
    )
      return
    event.preventDefault()
    event.currentTarget.form?.requestSubmit()
  }

  let conversation = <Empty icon={MessagesSquare} title="Write a message to start" />
  if (open) conversation = <Conversation key={open.job.id} {...open} />
  else if (inUrl.error) conversation = <ErrorState error={inUrl.error} />
  else if (inUrl.id) conversation = <Loading />

  const hasFields = fields.spec.inputs.some(isDrawn)
  const frame: Frame = (drawn, actions) => (
    <div
      className={classes(
        'grid grid-cols-1 items-start gap-5',
        hasFields && 'lg:grid-cols-[minmax(0,1fr)_22rem]',
      )}
    >
      <Panel
        title="Conversation"
        aside={
          <Button small variant="quiet" disabled={!inUrl.id || run.isStarting} onClick={clear}>
            Clear
          </Button>
        }
      >
        <div className="h-[max(16rem,100dvh-25rem)]">{conversation}</div>
        <div className="flex flex-col gap-3 border-t px-4 py-3">{actions}</div>
      </Panel>
      {hasFields && <Panel title="Inputs">{drawn}</Panel>}
    </div>
  )

  const error = run.error ?? (isAnswering ? cancel.error : null)
  return (
    <>
      <Form {...fields} frame={frame} onSubmit={send}>
        {error && <ErrorNotice error={error} />}
        <div className="flex items-end gap-2">
          <textarea
            aria-label="Message"
            placeholder="Write a message"
            rows={1}
            value={text}
            onChange={({ target }) => setText(target.value)}
            onKeyDown={sendOnEnter}
            className="control block field-sizing-content max-h-48 resize-none py-1.75"
          />
          {isAnswering ? (
            <Button
              key="cancel"
              icon={Square}
              busy={cancel.isPending}
              onClick={() => cancel.mutate(open.job.id)}
            >
              Cancel
            </Button>
          ) : (
            <Button type="submit" variant="primary" icon={SendHorizontal} disabled={!canRun || isBusy}>
              Send
            </Button>
          )}
        </div>
      </Form>
      {open && <OtherOutputs {...open} />}
    </>
  )
}

function OtherOutputs({ job, fn }: OpenJob): ReactNode {
  const reply = replyPort(fn.ports.outputs)
  const ports = fn.ports.outputs.filter((port) => port !== reply)
  if (!job.result || ports.length === 0) return null
  const values = Object.fromEntries(Object.entries(job.result).filter(([name]) => name !== reply?.name))
  return (
    <Panel title="Result">
      <div className="flex flex-col gap-2 px-4 py-2">
        <ValueList values={values} ports={ports} />
        <FileList title="Files" files={job.output_files} />
      </div>
    </Panel>
  )
}
