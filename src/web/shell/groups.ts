import type { LibraryView } from '../../api/schemas/library'
import { distinctNames, foldName } from '../../model/library/annotation'

export const GROUPINGS = ['category', 'workspace', 'tag'] as const

export type Grouping = (typeof GROUPINGS)[number]

/** A tool may be in several. */
export interface Group {
  name: string
  toolIds: Set<string>
}

type Tagged = { id: string; tags: string[] }

/** Each package with the tags that people gave it, after those of its manifest. */
export function withGivenTags<T extends Tagged>(packages: T[], given: Tagged[]): T[] {
  const tagsOf = new Map(given.map(({ id, tags }) => [id, tags]))
  return packages.map((pkg) => {
    const more = tagsOf.get(pkg.id)
    return more?.length ? { ...pkg, tags: distinctNames([...pkg.tags, ...more]) } : pkg
  })
}

export function tagGroups(tools: Tagged[]): Group[] {
  const groups = new Map<string, Group>()
  for (const { id, tags } of tools) {
    for (const tag of tags) {
      const group = groups.get(foldName(tag)) ?? { name: tag, toolIds: new Set() }
      groups.set(foldName(tag), group)
      group.toolIds.add(id)
    }
  }
  return [...groups.values()].sort((a, b) => a.name.localeCompare(b.name))
}

export function workspaceGroups(workspaces: LibraryView['workspaces']): Group[] {
  return workspaces.map(({ name, tools }) => ({ name, toolIds: new Set(tools.map(({ id }) => id)) }))
}
