import { GitBranch } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/Button'
import { TextField } from '../ui/fields'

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
      <TextField
        layout="sm:col-span-2"
        label="Repository URL"
        name="git_url"
        required
        placeholder="https://example.com/team/shaft-checks.git"
      />
      <TextField label="Branch, tag or commit" name="git_ref" placeholder="The default branch" />
      <TextField label="Access token" name="git_token" type="password" placeholder="If it is private" />
      <Button type="submit" variant="primary" icon={GitBranch} disabled={disabled} className="w-fit">
        Deploy from git
      </Button>
    </form>
  )
}
