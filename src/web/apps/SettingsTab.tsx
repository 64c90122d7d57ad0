import type { ReactNode } from 'react'
import type { App } from '../../api/schemas/apps'
import { ALL_APPS } from '../../model/environments/app'
import { useIsAdmin } from '../access/permissions'
import { usePackage } from '../api/packages'
import { SecretsPanel } from '../packages/SecretsPanel'
import { Loaded } from '../ui/states'
import { VariablesPanel } from './VariablesPanel'

export function SettingsTab({ app }: { app: App }): ReactNode {
  const pkg = usePackage(app.package_id)
  const isAdmin = useIsAdmin()
  return (
    <div className="grid gap-5">
      <VariablesPanel scope={app.name} title="Variables">
        Settings that anyone here can read. A change restarts the app.
      </VariablesPanel>
      {isAdmin && (
        <VariablesPanel scope={ALL_APPS} title="Shared variables">
          Every app gets these, unless it has its own of that name. A change restarts those that it reaches.
        </VariablesPanel>
      )}
      <Loaded query={pkg}>{(loaded) => <SecretsPanel pkg={loaded} />}</Loaded>
    </div>
  )
}
