import type { ReactNode } from 'react'

/** Arranges a form's fields, and its actions: the buttons, and the problems that no field shows. */
export type Frame = (fields: ReactNode, actions: ReactNode) => ReactNode

export const actionsBelow: Frame = (fields, actions) => (
  <>
    {fields}
    <div className="sticky bottom-0 z-10 flex flex-col gap-3 rounded-b-lg border-t bg-surface px-4 py-3">
      {actions}
    </div>
  </>
)

export const actionsOnTop: Frame = (fields, actions) => (
  <>
    <div className="sticky top-0 z-10 flex flex-col gap-3 border-b bg-surface px-4 py-3 max-md:top-13">
      {actions}
    </div>
    {fields}
  </>
)
