import { createContext, useContext } from 'react'
import { useStore } from 'zustand'
import type { WorkflowView } from '../../../api/schemas/workflows'
import { messageOf } from '../../../model/refusal'
import type { Graph } from '../../../model/workflows/graph'
import { fetchVersion, fetchWorkflow } from '../api'
import { withPositions } from '../canvas/layout'
import { type Draft, DraftKeeper } from '../state/draft'
import { Editor, type EditorState } from '../state/editor'
import { EMPTY_GRAPH } from '../state/edits'
import { KnownVersions } from '../versions'

/** One visit to one workflow. All that saves goes by its id, whatever the address has become meanwhile. */
export interface Session {
  workflow: WorkflowView
  versions: KnownVersions
  editor: Editor
}

export const SessionContext = createContext<Session | null>(null)

export function useSession(): Session {
  const session = useContext(SessionContext)
  if (!session) throw new Error('A part of the editor was drawn outside it.')
  return session
}

export function useEditorState<T>(select: (state: EditorState) => T): T {
  return useStore(useSession().editor.store, select)
}

export async function openSession(slug: string): Promise<Session> {
  const workflow = await fetchWorkflow(slug)
  const versions = new KnownVersions(workflow.id)
  const keeper = new DraftKeeper(workflow.id)
  const saved = workflow.latest_version_id
    ? await loadVersion(workflow.latest_version_id, versions)
    : { baseVersion: 0, graph: EMPTY_GRAPH }
  const draft = keeper.read()
  if (draft) await versions.learn(draft.graph)
  const editor = new Editor(versions, keeper, saved, draft)
  if (editor.state.hasChanges) editor.say('accent', 'Your unsaved changes are back.')
  return { workflow, versions, editor }
}

export async function loadVersion(wf: string, versions: KnownVersions): Promise<Draft> {
  const { version, nodes, edges } = await fetchVersion(wf)
  return { baseVersion: version, graph: await madeReady({ nodes, edges }, versions) }
}

/** Fetches what a graph pins, and places its nodes if they have no positions. */
export async function madeReady(graph: Graph, versions: KnownVersions): Promise<Graph> {
  await versions.learn(graph)
  return withPositions(graph, versions)
}

/** Runs something that needs the server, and shows a toast if it fails. */
export function attempt(editor: Editor, action: () => Promise<unknown>): Promise<unknown> {
  return action().catch((error: unknown) => editor.say('bad', messageOf(error)))
}
