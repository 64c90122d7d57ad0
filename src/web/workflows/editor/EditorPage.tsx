import { useMutation, useQuery } from '@tanstack/react-query'
import { Link, Navigate, useParams } from '@tanstack/react-router'
import { ReactFlowProvider } from '@xyflow/react'
import { type ReactNode, useRef, useState } from 'react'
import { ONCE_PER_VISIT } from '../../api/client'
import { LoadedPage } from '../../ui/states'
import { useDocumentTitle } from '../../ui/use-document-title'
import { Properties } from '../properties/Properties'
import { layOutAll } from './commands'
import { EditorCanvas } from './EditorCanvas'
import { HistoryDialog } from './HistoryDialog'
import { KeysDialog } from './KeysDialog'
import { Palette } from './Palette'
import { addItem, type PaletteItem } from './palette-items'
import { openSession, SessionContext, useSession } from './session'
import { ToastView } from './ToastView'
import { type DialogName, Toolbar } from './Toolbar'
import { useEditorKeys } from './use-editor-keys'
import { useSaving } from './use-saving'
import { ValidationPanel } from './ValidationPanel'
import { Warnings } from './Warnings'
import { ExportDialog, ImportDialog } from './YamlDialogs'

const DIALOGS = { history: HistoryDialog, import: ImportDialog, export: ExportDialog, keys: KeysDialog }

export function EditorPage(): ReactNode {
  const { slug } = useParams({ from: '/workflows/$slug/edit' })
  const session = useQuery({
    queryKey: ['workflow-editor', slug],
    queryFn: () => openSession(slug),
    ...ONCE_PER_VISIT,
  })
  return (
    <>
      <LoadedPage query={session}>
        {(opened) =>
          !opened.workflow.can_manage ? (
            <Navigate to="/workflows/$slug/runs/new" params={{ slug }} replace />
          ) : (
            <SessionContext key={opened.workflow.id} value={opened}>
              <ReactFlowProvider>
                <Workbench />
              </ReactFlowProvider>
            </SessionContext>
          )
        }
      </LoadedPage>
      {session.error && (
        <Link to="/workflows" className="link mx-auto block w-fit">
          All workflows
        </Link>
      )}
    </>
  )
}

function Workbench(): ReactNode {
  const session = useSession()
  const saving = useSaving()
  const [autoInputs, setAutoInputs] = useState(true)
  const [dialog, setDialog] = useState<DialogName>()
  const layout = useMutation({ mutationFn: () => layOutAll(session) })
  const dragged = useRef<PaletteItem>(null)
  const graph = useRef<HTMLElement>(null)
  const search = useRef<HTMLInputElement>(null)
  const properties = useRef<HTMLElement>(null)
  const OpenDialog = dialog && DIALOGS[dialog]

  function layOut(): void {
    if (!layout.isPending) layout.mutate()
  }

  useEditorKeys({
    graph,
    search,
    properties,
    save: saving.save,
    validate: saving.validate,
    layOut,
    help: () => setDialog('keys'),
  })
  useDocumentTitle(session.workflow.name)

  return (
    <div className="flex h-dvh min-w-3xl flex-col">
      <Toolbar
        saving={saving}
        autoInputs={autoInputs}
        onAutoInputs={setAutoInputs}
        isLayingOut={layout.isPending}
        onLayOut={layOut}
        onOpen={setDialog}
      />
      <Warnings saving={saving} />
      <div className="flex min-h-0 flex-1">
        <Palette
          searchRef={search}
          onAdd={(item) => addItem(session, item, autoInputs)}
          onDrag={(item) => {
            dragged.current = item
          }}
        />
        <div className="flex min-w-0 flex-1 flex-col">
          <div className="relative min-h-0 flex-1">
            <EditorCanvas
              frame={graph}
              onDropAt={(point) => dragged.current && addItem(session, dragged.current, autoInputs, point)}
            />
            <ToastView />
          </div>
          {saving.report && <ValidationPanel report={saving.report} onClose={saving.closeReport} />}
        </div>
        <Properties ref={properties} onLeave={() => graph.current?.focus()} />
      </div>
      {OpenDialog && <OpenDialog onClose={() => setDialog(undefined)} />}
    </div>
  )
}
