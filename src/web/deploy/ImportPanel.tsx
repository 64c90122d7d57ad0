import { Download, FileCode, Rocket } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { ImportReply } from '../../api/schemas/imports'
import { ApiError } from '../../client/api-client'
import { answering, type Question } from '../../model/imports'
import { counted } from '../../model/wording'
import { Button } from '../ui/Button'
import { DropZone } from '../ui/DropZone'
import { download } from '../ui/download'
import { TextField } from '../ui/fields'
import { Notice } from '../ui/Notice'
import { Panel } from '../ui/Panel'
import { ErrorNotice, Loading } from '../ui/states'
import { QuestionForm } from './QuestionForm'
import type { Importing } from './use-import'

interface Deploying {
  busy: boolean
  onDeploy: (zip: File, name: string) => void
}

export function ImportPanel({ importing, ...deploying }: Deploying & { importing: Importing }): ReactNode {
  const { data, error, variables: attempt, isPending, mutate } = importing
  const question = error instanceof ApiError ? (error.detail.question as Question | undefined) : undefined
  return (
    <Panel title="From a script, notebook or workbook">
      <div className="flex flex-col gap-4 p-4">
        <DropZone
          aria-label="File to import"
          accept=".py,.ipynb,.xlsx,.zip,.json,.yaml,.yml"
          disabled={deploying.busy}
          onFile={(file) => mutate({ file })}
          className="min-h-28 p-4"
        >
          <FileCode size={22} strokeWidth={1.5} />
          <span className="font-medium text-ink">Drop a .py, .ipynb or .xlsx, or choose one</span>
          <span className="text-xs">
            If it reads other files, zip them together. From a terminal: <code>toolcrib import FILE</code>
          </span>
        </DropZone>
        {isPending && (
          <Loading label={`Converting ${attempt.file.name}, and checking it against the original.`} />
        )}
        {question && attempt ? (
          <QuestionForm
            question={question}
            onAnswer={(chosen) =>
              mutate({ ...attempt, options: { ...attempt.options, ...answering(question, chosen) } })
            }
          />
        ) : (
          error && <ErrorNotice error={error} />
        )}
        {data && <Imported reply={data} {...deploying} />}
      </div>
    </Panel>
  )
}

function Imported({ reply, busy, onDeploy }: Deploying & { reply: ImportReply }): ReactNode {
  const [name, setName] = useState(reply.name)
  const filename = `${reply.name}.zip`
  const zip = (): File => new File([Uint8Array.from(atob(reply.zip), (byte) => byte.charCodeAt(0))], filename)
  return (
    <>
      <Notice tone="good">
        Made a package with {counted(reply.functions.length, 'function')}: {reply.functions.join(', ')}.
        Deploy it as it is, or download it to edit.
      </Notice>
      {reply.notes.length > 0 && (
        <ul aria-label="Notes" className="list-disc pl-5 text-muted wrap-anywhere">
          {reply.notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      )}
      <form
        className="flex flex-wrap items-end gap-2"
        onSubmit={(event) => {
          event.preventDefault()
          onDeploy(zip(), name.trim())
        }}
      >
        <TextField label="Package name" required value={name} onChange={setName} />
        <Button type="submit" variant="primary" icon={Rocket} disabled={busy}>
          Deploy
        </Button>
        <Button icon={Download} onClick={() => download(filename, zip())}>
          Download
        </Button>
      </form>
    </>
  )
}
