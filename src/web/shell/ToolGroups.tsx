import { type ReactNode, useState } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { AppLinks, isListedApp } from '../apps/AppLinks'
import { Select } from '../ui/Select'
import { readStored, writeStored } from '../ui/stored'
import { DestinationLinks } from './DestinationLinks'
import type { Destination } from './destinations'
import { GROUPINGS, type Group, type Grouping, tagGroups, workspaceGroups } from './groups'
import { Archived, PackageList, PackageTree, Section } from './PackageTree'
import type { Tools } from './use-tools'

const SHOWN_RECENT = 5

interface Listing {
  packages: PackageView[]
  workflows: Destination[]
  onNavigate: () => void
}

/** Favourites and recent tools, and then all tools in one grouping at a time. What is empty is not shown. */
export function ToolGroups({ tools, onNavigate }: { tools: Tools; onNavigate: () => void }): ReactNode {
  const { packages = [], workflows, library, recent, favouriteIds } = tools
  const [chosen, choose] = useState(() => GROUPINGS.find((one) => one === readStored('grouping')))
  const listing = { packages: packages.filter((pkg) => !pkg.is_archived), workflows, onNavigate }
  const taggedWorkflows = library.tools.filter(({ id }) => workflows.some(({ toolId }) => toolId === id))
  const groups = {
    workspace: workspaceGroups(library.workspaces),
    tag: tagGroups([...listing.packages, ...taggedWorkflows]),
  }
  const offered = GROUPINGS.filter((one) => one === 'category' || groups[one].length > 0)
  const grouping = offered.find((one) => one === chosen) ?? 'category'
  const favourites = only(listing, (id) => favouriteIds.has(id))

  function regroup(to: Grouping): void {
    choose(to)
    writeStored('grouping', to)
  }

  return (
    <>
      <div className="mb-2 border-b pb-2 empty:hidden">
        {!isEmpty(favourites) && (
          <Section title="Favourites" remember="favourites">
            <Flat {...favourites} />
          </Section>
        )}
        {recent.length > 0 && (
          <Section title="Recent" remember="recent" open={false}>
            <DestinationLinks destinations={recent.slice(0, SHOWN_RECENT)} onNavigate={onNavigate} />
          </Section>
        )}
      </div>
      {offered.length > 1 && (
        <Select
          aria-label="Group tools"
          value={grouping}
          onChange={(event) => regroup(event.target.value as Grouping)}
          look="rounded-md py-1.5 pl-2 text-xs font-medium text-muted -outline-offset-2 hover:text-ink"
        >
          {offered.map((one) => (
            <option key={one} value={one}>
              By {one}
            </option>
          ))}
        </Select>
      )}
      {grouping === 'category' ? (
        <ByCategory {...listing} />
      ) : (
        <ByGroup {...listing} groups={groups[grouping]} grouping={grouping} />
      )}
      <Archived packages={packages} open={false} onNavigate={onNavigate} />
    </>
  )
}

export function ByCategory({ packages, workflows, onNavigate }: Listing): ReactNode {
  return (
    <>
      <PackageTree packages={packages.filter((pkg) => !isListedApp(pkg))} onNavigate={onNavigate} />
      <AppLinks packages={packages} onNavigate={onNavigate} />
      {workflows.length > 0 && (
        <Section title="Workflows">
          <DestinationLinks destinations={workflows} onNavigate={onNavigate} />
        </Section>
      )}
    </>
  )
}

function ByGroup({
  groups,
  grouping,
  ...listing
}: Listing & { groups: Group[]; grouping: Grouping }): ReactNode {
  const rest = only(listing, (id) => !groups.some(({ toolIds }) => toolIds.has(id)))
  return (
    <>
      {groups.map(({ name, toolIds }) => {
        const members = only(listing, (id) => toolIds.has(id))
        // Tags are many and overlap, so they start closed.
        return (
          <Section
            key={`${grouping} ${name}`}
            title={name}
            remember={`${grouping}.${name}`}
            open={grouping === 'workspace'}
          >
            {isEmpty(members) ? (
              <p className="px-2 py-1 text-xs text-muted">Add tools on their pages.</p>
            ) : (
              <Flat {...members} />
            )}
          </Section>
        )
      })}
      {!isEmpty(rest) && (
        <Section key={grouping} title={`No ${grouping}`} remember={`no-${grouping}`} open={false}>
          <Flat {...rest} />
        </Section>
      )}
    </>
  )
}

function Flat({ packages, workflows, onNavigate }: Listing): ReactNode {
  return (
    <>
      <PackageList packages={packages} onNavigate={onNavigate} />
      <DestinationLinks destinations={workflows} onNavigate={onNavigate} />
    </>
  )
}

function only(listing: Listing, keeps: (toolId: string) => boolean): Listing {
  return {
    ...listing,
    packages: listing.packages.filter(({ id }) => keeps(id)),
    workflows: listing.workflows.filter(({ toolId }) => toolId !== undefined && keeps(toolId)),
  }
}

const isEmpty = ({ packages, workflows }: Listing): boolean => packages.length + workflows.length === 0
