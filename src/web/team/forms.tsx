import type { UseMutationResult } from '@tanstack/react-query'
import type { ComponentProps, ReactNode } from 'react'
import { SHORTEST_PASSWORD } from '../../model/caller'
import { Button } from '../ui/Button'
import { TextField } from '../ui/fields'
import { ErrorNotice } from '../ui/states'

/** A form's fields by name. A checkbox that is off is missing. */
export type Typed = Record<string, string | undefined>

interface FormProps {
  action: UseMutationResult<unknown, Error, Typed>
  submitLabel: string
  /** Its fields stand side by side where there is room. */
  inRow?: boolean
  children: ReactNode
}

/** It empties once its action has worked, and keeps what was typed when that fails. */
export function Form({ action, submitLabel, inRow, children }: FormProps): ReactNode {
  return (
    <form
      method="post"
      className={inRow ? 'flex flex-wrap items-end gap-3 p-4' : 'flex flex-col gap-3'}
      onSubmit={(event) => {
        event.preventDefault()
        const form = event.currentTarget
        action.mutate(Object.fromEntries(new FormData(form)) as Typed, { onSuccess: () => form.reset() })
      }}
    >
      {children}
      <Button type="submit" variant="primary" busy={action.isPending}>
        {submitLabel}
      </Button>
      {action.error && (
        <div className="w-full">
          {/* As a plain error, so that a wrong password is not shown as a call to sign in. */}
          <ErrorNotice error={new Error(action.error.message)} />
        </div>
      )}
    </form>
  )
}

export function Field(props: ComponentProps<typeof TextField>): ReactNode {
  return <TextField required layout="min-w-44 flex-1" {...props} />
}

/** Typed twice, as a slip here would lock its owner out. `newPasswordOf` reads it. */
export function NewPasswordFields(): ReactNode {
  const hidden = { type: 'password', autoComplete: 'new-password' }
  const placeholder = `At least ${SHORTEST_PASSWORD} characters`
  return (
    <>
      <Field label="New password" name="new" placeholder={placeholder} {...hidden} />
      <Field label="New password again" name="again" {...hidden} />
    </>
  )
}

export function newPasswordOf(typed: Typed): string | undefined {
  if (typed.new !== typed.again) throw new Error('The two new passwords differ. Type them again.')
  return typed.new
}
