import { memo, type ReactNode, useMemo, useState } from 'react'
import type { FileView } from '../../api/schemas/jobs'
import type { Port } from '../../model/types/port-type'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Values } from '../../model/values/value'
import { overridesOf, withOverrides } from '../../model/widgets/outputs/display'
import { DISPLAY_KEY } from '../../model/widgets/outputs/kinds'
import { Tabs } from '../ui/Tabs'
import { type NamedValue, namedValues } from './named-values'
import { PortFiles } from './outputs/port-files'
import { widgets } from './registry'
import { ValueRows } from './ValueRows'
import { WidgetsContext } from './widget'

interface ValueListProps {
  values: Values
  ports: Port[]
  /** By port. Those of ports with a widget are shown among the values. */
  files?: Record<string, FileView>
}

const NO_FILES: Record<string, FileView> = {}

/** Runs of neighbours that are placed alike. */
function groupsOf(rows: NamedValue[]): NamedValue[][] {
  const groups: NamedValue[][] = []
  for (const row of rows) {
    const last = groups.at(-1)
    if (last && last[0]?.port?.placement === row.port?.placement) last.push(row)
    else groups.push([row])
  }
  return groups
}

/** Shows values by their ports: the outputs of a job, or the inputs that it received. */
export const ValueList = memo(function ValueList({
  values,
  ports,
  files = NO_FILES,
}: ValueListProps): ReactNode {
  const overrides = getOwn(values, DISPLAY_KEY)
  const shownPorts = useMemo(
    () =>
      ports.map((port) => withOverrides(port, overridesOf({ [DISPLAY_KEY]: overrides ?? null }, port.name))),
    [ports, overrides],
  )
  const filenames = ports.flatMap(({ name, widget }) => {
    const file = widget && getOwn(files, name)
    return file ? [[name, file.filename]] : []
  })
  const rows = namedValues({ ...values, ...Object.fromEntries(filenames) }, shownPorts).filter(
    ({ name }) => name !== DISPLAY_KEY || !isRecord(overrides),
  )
  return (
    <WidgetsContext value={widgets}>
      <PortFiles value={files}>
        <div className="divide-y">
          {groupsOf(rows).map((group) => (
            <div key={group[0]?.name}>
              {group[0]?.port?.placement === 'tab' ? <ValueTabs rows={group} /> : <ValueRows rows={group} />}
            </div>
          ))}
        </div>
      </PortFiles>
    </WidgetsContext>
  )
})

function ValueTabs({ rows }: { rows: NamedValue[] }): ReactNode {
  const [open, setOpen] = useState<string>()
  // By place, as a tab's id becomes part of ids in the page, which a port's name may not suit.
  const tabs = rows.map((row, index) => ({
    id: String(index),
    title: row.label,
    content: (
      <div className="-mt-5">
        <ValueRows rows={[row]} />
      </div>
    ),
  }))
  return (
    <div className="pt-1 **:[[role=tablist]]:flex-wrap **:[[role=tablist]]:gap-y-0">
      <Tabs
        label={rows.map(({ label }) => label).join(', ')}
        tabs={tabs}
        value={String(rows.findIndex(({ name }) => name === open))}
        onChange={(index) => setOpen(rows[Number(index)]?.name)}
      />
    </div>
  )
}
