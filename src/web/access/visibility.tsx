import { useMutation } from '@tanstack/react-query'
import { Globe, Lock, Users } from 'lucide-react'
import type { ReactNode } from 'react'
import type { AccessView } from '../../api/schemas/common'
import { apiPath } from '../../client/api-client'
import { VISIBILITIES } from '../../model/access'
import { api } from '../api/client'
import { useSession } from '../api/session'
import { Badge } from '../ui/Badge'
import { Select } from '../ui/Select'
import { ErrorNotice } from '../ui/states'

const LOOKS = {
  private: { word: 'Private', icon: Lock, meaning: 'Only for those who manage it' },
  internal: { word: 'Internal', icon: Users, meaning: "For the members of its owner's organisation" },
  public: { word: 'Public', icon: Globe, meaning: 'Anyone can browse it, and anyone signed in can run it' },
}

/** Its owner and its visibility. Like the picker, it shows only on a team's server. */
export function AccessBadge({ of: { owner, visibility } }: { of: AccessView }): ReactNode {
  const { word, icon: Icon, meaning } = LOOKS[visibility]
  return (
    useSession() && (
      <Badge title={meaning}>
        <Icon size={12} /> {owner} · {word}
      </Badge>
    )
  )
}

interface VisibilityPickerProps {
  kind: 'packages' | 'workflows'
  of: AccessView & { id: string }
  onChanged(): Promise<unknown>
}

export function VisibilityPicker({ kind, of, onChanged }: VisibilityPickerProps): ReactNode {
  const change = useMutation({
    mutationFn: (visibility: string) =>
      api.json('PATCH', apiPath`/${kind}/${of.id}/visibility`, { body: { visibility } }),
    onSuccess: onChanged,
  })
  if (!useSession() || !of.can_manage) return null
  const offered = VISIBILITIES.filter((one) => one !== 'public' || of.can_publish || one === of.visibility)
  return (
    <>
      {change.error && <ErrorNotice error={change.error} />}
      <Select
        aria-label="Visibility"
        title={LOOKS[of.visibility].meaning}
        value={change.isPending ? change.variables : of.visibility}
        onChange={({ target }) => change.mutate(target.value)}
      >
        {offered.map((visibility) => (
          <option key={visibility} value={visibility}>
            {LOOKS[visibility].word}
          </option>
        ))}
      </Select>
    </>
  )
}
