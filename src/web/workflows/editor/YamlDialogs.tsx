import { useMutation } from '@tanstack/react-query'
import { Download, FileUp } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { CheckedFile } from '../../../api/schemas/workflows'
import { DEFAULT_LIMITS, describeLimit } from '../../../model/limits'
import { textOrRefuse } from '../../../model/text'
import { counted } from '../../../model/wording'
import { graphToYaml } from '../../../model/workflows/to-yaml'
import { api } from '../../api/client'
import { Button } from '../../ui/Button'
import { CodeBlock } from '../../ui/CodeBlock'
import { Dialog } from '../../ui/Dialog'
import { DropZone } from '../../ui/DropZone'
import { download } from '../../ui/download'
import { CheckField } from '../../ui/fields'
import { ErrorNotice } from '../../ui/states'
import { countProblems, Findings } from './Findings'
import { madeReady, useSession } from './session'

interface Closing {
  onClose: () => void
}

export function ExportDialog({ onClose }: Closing): ReactNode {
  const { editor, workflow } = useSession()
  const [positions, setPositions] = useState(true)
  const yaml = useMemo(
    () => graphToYaml({ ...workflow, graph: editor.graph }, editor.lookup, { positions }),
    [editor, workflow, positions],
  )
  return (
    <Dialog title="Export as YAML" description="The graph as you see it, saved or not." onClose={onClose}>
      <CodeBlock name="the YAML">{yaml}</CodeBlock>
      <div className="flex justify-between">
        <CheckField checked={positions} onChange={setPositions}>
          With positions
        </CheckField>
        <Button variant="primary" icon={Download} onClick={() => download(`${workflow.slug}.yml`, yaml)}>
          Download
        </Button>
      </div>
    </Dialog>
  )
}

export function ImportDialog({ onClose }: Closing): ReactNode {
  const { editor, versions } = useSession()
  const [yaml, setYaml] = useState('')
  const reading = useMutation({
    async mutationFn(file: File) {
      // Past this it cannot even be sent. Below it, the server names its own limit for such files.
      if (file.size > DEFAULT_LIMITS.jsonBytes)
        throw new Error(`${file.name} is larger than ${describeLimit(DEFAULT_LIMITS, 'jsonBytes')}.`)
      setYaml(textOrRefuse(new Uint8Array(await file.arrayBuffer()), file.name))
    },
  })
  const importing = useMutation({
    async mutationFn() {
      const { graph, report } = await api.post<CheckedFile>('/workflow-files/check', { body: { yaml } })
      if (!graph) return report
      const ready = await madeReady(graph, versions)
      editor.edit(() => ready)
      editor.reveal()
      const rest = report.valid
        ? 'Nothing is saved yet.'
        : `Validate lists its ${counted(countProblems(report), 'problem')}.`
      editor.say(report.valid ? 'good' : 'warn', `Imported ${counted(graph.nodes.length, 'node')}. ${rest}`)
      onClose()
      return undefined
    },
  })
  const error = reading.error ?? importing.error
  return (
    <Dialog
      title="Import YAML"
      description="It takes the place of the graph in the editor. Undo brings that back."
      onClose={onClose}
    >
      <textarea
        aria-label="YAML"
        placeholder="Paste a workflow file here"
        rows={10}
        spellCheck={false}
        value={yaml}
        onChange={(event) => setYaml(event.target.value)}
        className="control shrink-0 py-2 font-mono text-xs whitespace-pre sm:text-xs"
      />
      <DropZone
        aria-label="Workflow file"
        accept=".yml,.yaml"
        onFile={(file) => reading.mutate(file)}
        className="shrink-0 py-3"
      >
        <span className="flex items-center gap-2">
          <FileUp size={15} /> Or drop or choose a file
        </span>
      </DropZone>
      {error && <ErrorNotice error={error} />}
      {importing.data && (
        <div role="alert">
          <Findings report={importing.data} />
        </div>
      )}
      <Button
        variant="primary"
        busy={importing.isPending}
        disabled={!yaml.trim()}
        onClick={() => importing.mutate()}
        className="self-end"
      >
        Import
      </Button>
    </Dialog>
  )
}
