import { useMemo } from 'react'
import type { LibraryView } from '../../api/schemas/library'
import type { PackageView } from '../../api/schemas/packages'
import { usePackages } from '../api/packages'
import { useLibrary } from '../library/api'
import { useWorkflows } from '../workflows/api'
import { type Destination, packageDestinations, recentAmong, workflowDestination } from './destinations'
import { withGivenTags } from './groups'

const EMPTY_LIBRARY: LibraryView = { tools: [], workspaces: [], recent: [], tags: [] }

export interface Tools {
  /** Archived ones too, each with all its tags. Undefined until they have loaded. */
  packages: PackageView[] | undefined
  error: Error | null
  library: LibraryView
  /** These three leave out what is archived. */
  workflows: Destination[]
  all: Destination[]
  recent: Destination[]
  favouriteIds: Set<string>
}

/** What the sidebar and the switcher offer. */
export function useTools(): Tools {
  const { data: listed, error } = usePackages()
  const saved = useWorkflows().data
  const library = useLibrary().data ?? EMPTY_LIBRARY
  const { tools } = library
  const offered = useMemo(() => {
    const packages = listed && withGivenTags(listed, tools)
    const workflows = (saved ?? [])
      .filter((one) => !one.is_archived)
      .map((one) => workflowDestination(one, tools.find(({ id }) => id === one.id)?.tags))
    const all = [
      ...(packages ?? []).filter((pkg) => !pkg.is_archived).flatMap(packageDestinations),
      ...workflows,
    ]
    return {
      packages,
      workflows,
      all,
      favouriteIds: new Set(tools.filter((tool) => tool.starred).map(({ id }) => id)),
    }
  }, [listed, saved, tools])
  return { ...offered, error, library, recent: recentAmong(offered.all, library.recent) }
}
