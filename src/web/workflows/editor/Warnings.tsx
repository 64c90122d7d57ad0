import { useBlocker } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import { Button } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { attempt, loadVersion, useEditorState, useSession } from './session'
import type { Saving } from './use-saving'

/** What could cost someone their work: a newer version, or a browser that keeps no draft. */
export function Warnings({ saving: { newerVersion, save } }: { saving: Saving }): ReactNode {
  const { editor, workflow, versions } = useSession()
  const hasChanges = useEditorState((state) => state.hasChanges)
  const isAtRisk = useEditorState((state) => state.isAtRisk)
  useBlocker({ disabled: !isAtRisk, shouldBlockFn: () => !confirm('Leave, and lose the unsaved changes?') })

  async function takeTheirs(): Promise<void> {
    const theirs = await loadVersion(workflow.id, versions)
    editor.edit(() => theirs.graph)
    editor.rebase(theirs)
    editor.reveal()
    editor.say('accent', `This is version ${theirs.baseVersion}. Undo brings back what you had.`)
  }

  const choices = newerVersion && (
    <>
      <Button small onClick={() => attempt(editor, takeTheirs)}>
        Open version {newerVersion}
      </Button>
      {hasChanges && (
        <Button small onClick={() => save(newerVersion)}>
          Save mine as version {newerVersion + 1}
        </Button>
      )}
    </>
  )
  return (
    <div className="flex flex-col gap-2 border-b bg-surface p-2 empty:hidden">
      {newerVersion && (
        <Notice tone="warn" action={choices}>
          Someone else has saved version {newerVersion} since you began. What you see here lacks their
          changes.
        </Notice>
      )}
      {isAtRisk && (
        <Notice tone="warn">This browser cannot keep a draft. Save or export before you leave.</Notice>
      )}
    </div>
  )
}
