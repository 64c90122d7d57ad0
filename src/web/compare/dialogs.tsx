import { useMutation, useQuery } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import { Download, ExternalLink, RotateCw } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { TestCaseView } from '../../api/schemas/calculations'
import { api } from '../api/client'
import { refreshJobs } from '../api/jobs'
import { Button, buttonClass } from '../ui/Button'
import { CodeBlock } from '../ui/CodeBlock'
import { Dialog } from '../ui/Dialog'
import { Notice } from '../ui/Notice'
import { Select } from '../ui/Select'
import { ErrorNotice, Loaded } from '../ui/states'
import type { Subject } from './subject'

interface Props {
  subject: Subject
  onClose: () => void
}

export function NoteDialog({ subject, onClose }: Props): ReactNode {
  const href = `/api${subject.route}/note`
  return (
    <Dialog
      title="Calculation note"
      description="The inputs, the outputs and what exactly ran, for a checker to sign. Print it for a PDF on A4."
      onClose={onClose}
    >
      <div className="flex flex-wrap gap-2">
        <a href={href} target="_blank" rel="noreferrer" className={buttonClass({ variant: 'primary' })}>
          <ExternalLink size={15} /> Open to print
        </a>
        {Object.entries({ html: 'HTML', md: 'Markdown' }).map(([format, name]) => (
          <a key={format} href={`${href}?format=${format}&download=true`} download className={buttonClass()}>
            <Download size={15} /> {name}
          </a>
        ))}
      </div>
    </Dialog>
  )
}

export function ReplayDialog({ subject, onClose }: Props): ReactNode {
  const { id, route, versionsRoute } = subject
  const navigate = useNavigate()
  const [version, setVersion] = useState('')
  const versions = useQuery({
    queryKey: ['versions to replay on', versionsRoute],
    queryFn: ({ signal }) =>
      api.get<{ versions: { version: string | number }[] }>(versionsRoute ?? '', { signal }),
    enabled: versionsRoute !== null,
  })
  const others = (versions.data?.versions ?? []).map((one) => String(one.version))
  const replay = useMutation({
    mutationFn: () =>
      api.post<{ id: string }>(`${route}/replay`, { body: { version: version || undefined } }),
    onSuccess: (started) =>
      Promise.all([refreshJobs(), navigate({ to: '/compare', search: { a: id, b: started.id } })]),
  })
  return (
    <Dialog
      title="Replay"
      description="Runs it again with the same inputs and files, never from the cache, and shows what changed."
      onClose={onClose}
    >
      <div className="flex flex-wrap gap-2">
        <Select aria-label="Version" value={version} onChange={(event) => setVersion(event.target.value)}>
          <option value="">On its own version{subject.version && `, ${subject.version}`}</option>
          <option value="latest">On the latest version</option>
          {others
            .filter((other) => other !== subject.version)
            .map((other) => (
              <option key={other} value={other}>
                On version {other}
              </option>
            ))}
        </Select>
        <Button variant="primary" icon={RotateCw} busy={replay.isPending} onClick={() => replay.mutate()}>
          Run and compare
        </Button>
      </div>
      {replay.error && <ErrorNotice error={replay.error} />}
    </Dialog>
  )
}

export function TestCaseDialog({ subject: { id, route }, onClose }: Props): ReactNode {
  const made = useQuery({
    queryKey: ['test case', id],
    queryFn: ({ signal }) => api.get<TestCaseView>(`${route}/test-case`, { signal }),
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
  })
  return (
    <Dialog
      title="Save as a test case"
      description="Later versions must then give this answer. It is the code's own, so check it against another source."
      onClose={onClose}
    >
      <Loaded query={made}>
        {({ files, notes, package_name }) => (
          <>
            <p>
              {files.length > 1 ? 'Unpack the zip at the top of' : 'Put the file into'} the folder of{' '}
              {package_name}, as:
            </p>
            <ul className="text-xs break-all">
              {files.map(({ path }) => (
                <li key={path}>
                  <code>{path}</code>
                </li>
              ))}
            </ul>
            {notes.length > 0 && <Notice>{notes.join('\n')}</Notice>}
            <a
              href={`/api${route}/test-case/download`}
              download
              className={buttonClass({ variant: 'primary' })}
            >
              <Download size={15} /> Download
            </a>
            <p className="text-muted">Or, in that folder:</p>
            <CodeBlock name="the command">{`toolcrib save-test ${id}`}</CodeBlock>
          </>
        )}
      </Loaded>
    </Dialog>
  )
}
