import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { InvalidGraph, StaleSave, WorkflowVersion } from '../../../api/schemas/workflows'
import { ApiError, apiPath } from '../../../client/api-client'
import { messageOf } from '../../../model/refusal'
import type { Graph } from '../../../model/workflows/graph'
import type { GraphReport } from '../../../model/workflows/report'
import { api } from '../../api/client'
import { refreshWorkflows, useWorkflows } from '../api'
import { useEditorState, useSession } from './session'

export interface Saving {
  /** `over` is a newer version that the person has chosen to save on top of. */
  save(over?: number): void
  isSaving: boolean
  validate(): void
  /** The report to show, while one is open. It follows the edits. */
  report: GraphReport | undefined
  closeReport(): void
  /** A version that someone else has saved since this one was opened. */
  newerVersion: number | undefined
}

export function useSaving(): Saving {
  const { editor, workflow } = useSession()
  const graph = useEditorState((state) => state.history.present)
  const ownReport = useEditorState((state) => state.report)
  const baseVersion = useEditorState((state) => state.baseVersion)
  const listed = useWorkflows().data?.find(({ id }) => id === workflow.id)
  const [refusedFor, setRefusedFor] = useState(0)
  // The server knows more, such as its limits and what was removed, so its report stands until the next edit.
  const [checked, setChecked] = useState<{ graph: Graph; report: GraphReport }>()

  const validation = useMutation({
    mutationFn: (body: Graph) => api.post<GraphReport>(apiPath`/workflows/${workflow.id}/validate`, { body }),
    onSuccess: (report, sent) => setChecked({ graph: sent, report }),
    onError: (error) => editor.say('bad', messageOf(error)),
  })
  const saving = useMutation({
    mutationFn: (body: Graph & { base_version: number }) =>
      api.post<WorkflowVersion>(apiPath`/workflows/${workflow.id}/versions`, { body }),
    onSuccess({ version }, { nodes, edges }) {
      editor.rebase({ baseVersion: version, graph: { nodes, edges } })
      editor.say('good', `Saved as version ${version}.`)
      setChecked(undefined)
      void refreshWorkflows()
    },
    onError(error) {
      const detail = error instanceof ApiError ? (error.detail as Partial<StaleSave & InvalidGraph>) : {}
      if (detail.latest_version !== undefined) {
        setRefusedFor(detail.latest_version)
        editor.say('bad', 'Not saved: someone else saved first. Choose above which version goes on.')
      } else if (detail.valid === false) {
        setChecked({ graph: editor.graph, report: detail as InvalidGraph })
        editor.say('bad', 'Not saved: mend the problems below first. Your changes stay in this browser.')
      } else editor.say('bad', `Not saved. ${messageOf(error)}`)
    },
  })

  const newest = Math.max(refusedFor, listed?.latest_version ?? 0)
  return {
    save(over) {
      const { hasChanges, baseVersion } = editor.state
      if (saving.isPending) return
      if (hasChanges || over) saving.mutate({ ...editor.graph, base_version: over ?? baseVersion })
      else editor.say('neutral', 'There are no changes to save.')
    },
    isSaving: saving.isPending,
    validate: () => validation.mutate(editor.graph),
    report: checked && (checked.graph === graph ? checked.report : ownReport),
    closeReport: () => setChecked(undefined),
    newerVersion: newest > baseVersion && !saving.isPending ? newest : undefined,
  }
}
