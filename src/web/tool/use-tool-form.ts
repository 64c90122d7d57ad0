import { useMemo, useState } from 'react'
import type { JobView } from '../../api/schemas/jobs'
import type { FunctionView } from '../../api/schemas/packages'
import { carriesOver, EMPTY_FORM, type FormDraft, type FormSpec, withoutChanged } from '../form/read-form'
import { restoreForm } from '../form/restore-form'
import { CHAT_INPUTS } from './chat/turns'

/** A job, with the function as it was in the version that ran it. */
export interface OpenJob {
  job: JobView
  fn: FunctionView
}

export interface ToolForm {
  /** What the form shows, and what Run runs. */
  fn: FunctionView
  spec: FormSpec
  draft: FormDraft
  change(update: (draft: FormDraft) => FormDraft): void
  /** Fills in the inputs of the open job. */
  restore(): void
  /** Moves to another version, without the values whose ports differ there. */
  moveTo(fn: FunctionView): void
  /** This job came from the form, so opening it must not overwrite what was typed meanwhile. */
  markStarted(jobId: string): void
}

interface State {
  /** The version whose ports the draft was entered for. */
  basis: FunctionView
  draft: FormDraft
  openId?: string
  startedId?: string
}

export function specOf(fn: FunctionView): FormSpec {
  const inputs = fn.ports.inputs.filter(({ name }) => fn.layout !== 'chat' || !CHAT_INPUTS.includes(name))
  return { inputs, acceptsUnknownInputs: fn.accepts_unknown_inputs }
}

function restored({ job, fn }: OpenJob): State {
  return { basis: fn, draft: restoreForm(specOf(fn), job), openId: job.id }
}

/**
 * The form follows `wanted`, the page's version, for as long as every entry means the same there.
 * Otherwise it stays on its own version: a number is never wiped, and never read in another unit.
 */
export function useToolForm(wanted: FunctionView, open: OpenJob | undefined): ToolForm {
  const [state, setState] = useState<State>({ basis: wanted, draft: EMPTY_FORM })
  const { basis, draft } = state

  if (open?.job.id !== state.openId) {
    if (!open) setState({ ...state, openId: undefined })
    else setState(open.job.id === state.startedId ? { basis, draft, openId: open.job.id } : restored(open))
  } else if (wanted.id !== basis.id && carriesOver(draft, specOf(basis), specOf(wanted))) {
    setState({ ...state, basis: wanted })
  }

  return {
    fn: basis,
    spec: useMemo(() => specOf(basis), [basis]),
    draft,
    change: (update) => setState((now) => ({ ...now, draft: update(now.draft) })),
    restore: () => open && setState(restored(open)),
    moveTo: (fn) =>
      setState({ ...state, basis: fn, draft: withoutChanged(draft, specOf(basis), specOf(fn)) }),
    markStarted: (startedId) => setState((now) => ({ ...now, startedId })),
  }
}
