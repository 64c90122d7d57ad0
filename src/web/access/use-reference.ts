import { usePackages } from '../api/packages'
import { useSession } from '../api/session'
import { useWorkflows } from '../workflows/api'

/** How a link names the package or workflow with this id. On a team's server, its bare name may be another's too. */
export function useReference(id: string | null, name: string): string {
  const tools = [...(usePackages().data ?? []), ...(useWorkflows().data ?? [])]
  const isTeam = useSession() !== null
  return isTeam && id ? (tools.find((tool) => tool.id === id)?.reference ?? id) : name
}
