import { GitBranch } from 'lucide-react'
import { type ComponentProps, type ReactNode, useId } from 'react'
import { Button } from '../ui/Button'

export interface GitSource {
  git_url: string
  git_ref?: string
  git_token?: string
}

export function GitForm({
  disabled,
  onSubmit,
}: {
  disabled: boolean
  onSubmit: (source: GitSource) => void
}): ReactNode {
  return (
    <form
      className="grid gap-3 p-4 sm:grid-cols-2"
      onSubmit={(event) => {
        event.preventDefault()
        const fields = new FormData(event.currentTarget)
        const text = (name: keyof GitSource): string => String(fields.get(name)).trim()
        onSubmit({
          git_url: text('git_url'),
          git_ref: text('git_ref') || undefined,
          git_token: text('git_token') || undefined,
        })
      }}
    >
      <div className="sm:col-span-2">
        <Field
          label="Repository URL"
          name="git_url"
          required
          placeholder="https://example.com/team/shaft-checks.git"
        />
      </div>
      <Field label="Branch, tag or commit" name="git_ref" placeholder="The default branch" />
      <Field
        label="Access token"
        name="git_token"
        type="password"
        autoComplete="off"
        placeholder="If it is private"
      />
      <Button type="submit" variant="primary" icon={GitBranch} disabled={disabled} className="w-fit">
        Deploy from git
      </Button>
    </form>
  )
}

function Field({ label, ...input }: ComponentProps<'input'> & { label: string }): ReactNode {
  const id = useId()
  return (
    <div className="flex flex-col gap-1">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      <input id={id} autoCapitalize="off" spellCheck={false} className="control" {...input} />
    </div>
  )
}
