import { useQuery } from '@tanstack/react-query'
import type { Permissions } from '../../api/schemas/packages'
import type { HostReach } from '../../model/host-reach'
import { api } from '../api/client'
import { usePackages } from '../api/packages'
import { useSession } from '../api/session'

/** Undefined in local mode, for a stranger, and until it has loaded. */
export function usePermissions(): Permissions | undefined {
  const user = useSession()?.user
  return useQuery({
    queryKey: ['permissions', user],
    queryFn: ({ signal }) => api.get<Permissions>('/permissions', { signal }),
    enabled: Boolean(user),
  }).data
}

export function useMayDeploy(reach: HostReach): boolean {
  const permissions = usePermissions()
  return useIsAdmin() || Boolean(permissions?.may_deploy.includes(reach))
}

/** Local mode's one user is an administrator. */
export const useIsAdmin = (): boolean => useSession()?.is_admin ?? true

export const useIsSignedIn = (): boolean => useSession()?.user !== null

export function useManages(packageId: string): boolean {
  const packages = usePackages().data
  return useIsAdmin() || Boolean(packages?.find(({ id }) => id === packageId)?.can_manage)
}
