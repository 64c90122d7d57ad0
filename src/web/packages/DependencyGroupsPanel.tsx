import { useMutation, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import type { PackageSettingsView } from '../../api/schemas/secrets'
import { apiPath } from '../../client/api-client'
import { api } from '../api/client'
import { refreshPackages } from '../api/packages'
import { CheckField } from '../ui/fields'
import { Panel } from '../ui/Panel'
import { ErrorNotice, Loaded } from '../ui/states'

/** Shows nothing for a package that has no optional groups. */
export function DependencyGroupsPanel({ pkg }: { pkg: PackageView }): ReactNode {
  const path = apiPath`/packages/${pkg.id}/settings`
  const settings = useQuery({
    queryKey: ['packages', pkg.id, 'settings'],
    queryFn: ({ signal }) => api.get<PackageSettingsView>(path, { signal }),
  })
  const save = useMutation({
    mutationFn: (groups: string[]) => api.json('PUT', path, { body: { dependency_groups: groups } }),
    onSuccess: refreshPackages,
  })
  if (pkg.optional_groups.length === 0) return null
  return (
    <Panel title="Optional dependencies">
      <Loaded query={settings}>
        {({ dependency_groups: saved }) => {
          const chosen = save.isPending ? save.variables : saved
          return (
            <div className="grid gap-2 p-4">
              <p className="text-muted">
                A group is installed for the next job, which then takes longer to start.
              </p>
              {pkg.optional_groups.map((group) => (
                <CheckField
                  key={group}
                  checked={chosen.includes(group)}
                  onChange={(checked) =>
                    save.mutate(checked ? [...chosen, group] : chosen.filter((other) => other !== group))
                  }
                >
                  <code>{group}</code>
                </CheckField>
              ))}
              {save.error && <ErrorNotice error={save.error} />}
            </div>
          )
        }}
      </Loaded>
    </Panel>
  )
}
