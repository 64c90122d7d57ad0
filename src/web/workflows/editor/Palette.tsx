import { type LucideIcon, Plus } from 'lucide-react'
import { type ComponentProps, type ReactNode, type RefObject, useRef, useState } from 'react'
import { TYPE_CATALOG } from '../../../model/types/catalog'
import { ownedTitle } from '../../access/owned-title'
import { usePackages } from '../../api/packages'
import { isSingleTool, packageTitle } from '../../shell/categories'
import { PackageIcon } from '../../shell/PackageIcon'
import { SearchBox } from '../../shell/SearchBox'
import { matcher, searchPackages } from '../../shell/search'
import { functionTitle } from '../../ui/format'
import { Loaded } from '../../ui/states'
import { useWorkflows } from '../api'
import { KIND_LOOKS } from '../canvas/node-looks'
import { CustomInputDialog } from './CustomInputDialog'
import { PALETTE_DRAG, type PaletteItem } from './palette-items'
import { useSession } from './session'

const TYPES = TYPE_CATALOG.filter(({ kind }) => kind === 'primitive' || kind === 'physical')
const BRANCHES = [
  { kind: 'if', help: 'Sends a value one of two ways, by a condition.' },
  { kind: 'merge', help: 'Takes whichever of two ways was not skipped.' },
] as const

const CHIP = 'rounded-md border bg-canvas px-1.5 py-0.5 text-xs hover:border-accent hover:text-accent'
const LINE =
  'flex w-full items-center gap-2 rounded-md px-2 py-1.5 text-left -outline-offset-2 hover:bg-sunken'

interface PaletteProps {
  searchRef: RefObject<HTMLInputElement | null>
  onAdd: (item: PaletteItem) => void
  onDrag: (item: PaletteItem) => void
}

export function Palette({ searchRef, onAdd, onDrag }: PaletteProps): ReactNode {
  const { workflow } = useSession()
  const [query, setQuery] = useState('')
  const [isCustomizing, setCustomizing] = useState(false)
  const list = useRef<HTMLDivElement>(null)
  const packages = usePackages()
  const matches = matcher(query)
  const types = TYPES.filter(({ name }) => matches(name))
  const branches = BRANCHES.filter(({ kind }) => matches(kind))
  const workflows = (useWorkflows().data ?? []).filter(
    (other) =>
      other.id !== workflow.id &&
      other.latest_version_id &&
      !other.is_archived &&
      matches(other.name, other.slug),
  )

  const card = (item: PaletteItem): ComponentProps<'button'> => ({
    draggable: true,
    onClick: () => onAdd(item),
    onDragStart({ dataTransfer }) {
      dataTransfer.setData(PALETTE_DRAG, item.kind)
      dataTransfer.effectAllowed = 'copy'
      onDrag(item)
    },
  })

  return (
    <section aria-label="Palette" className="flex w-60 shrink-0 flex-col border-r bg-surface">
      <div className="m-3 mb-1">
        <SearchBox
          ref={searchRef}
          label="Search the palette"
          query={query}
          onChange={setQuery}
          findFirst={() => list.current?.querySelector<HTMLElement>('[draggable]')}
        />
      </div>
      <div ref={list} className="min-h-0 flex-1 overflow-y-auto px-2 pb-3 [&_[draggable]]:cursor-grab">
        <Group title="Inputs">
          <div className="flex flex-wrap gap-1 px-1">
            {types.map(({ name, description }) => (
              <button
                key={name}
                type="button"
                title={description}
                className={CHIP}
                {...card({ kind: 'input', spec: { label: name, type_expr: name } })}
              >
                {name}
              </button>
            ))}
            <button
              type="button"
              onClick={() => setCustomizing(true)}
              className={`${CHIP} flex items-center gap-1 border-dashed border-edge`}
            >
              <Plus size={11} /> Custom…
            </button>
          </div>
        </Group>
        <Group title="Functions">
          <Loaded query={packages}>
            {(all) => {
              const ready = all.filter((pkg) => pkg.status === 'ready' && !pkg.is_archived && !pkg.is_yanked)
              const found = searchPackages(ready, query).filter((pkg) => pkg.functions.length > 0)
              if (found.length === 0)
                return (
                  <p className="px-2 text-muted">
                    {query ? 'None matches.' : 'Deploy a package to get some.'}
                  </p>
                )
              return found.map((pkg) => (
                <div key={pkg.id} className="mb-1">
                  <h3 className="flex items-center gap-2 px-2 py-1 font-semibold">
                    <PackageIcon icon={pkg.icon} />
                    <span className="flex-1 truncate">{ownedTitle(packageTitle(pkg), pkg)}</span>
                    <span className="max-w-16 truncate text-xs font-normal text-muted">{pkg.version}</span>
                  </h3>
                  {pkg.functions.map((fn) => (
                    <button
                      key={fn.id}
                      type="button"
                      title={fn.description}
                      className={LINE}
                      {...card({
                        kind: 'function',
                        fn,
                        label: isSingleTool(pkg) ? packageTitle(pkg) : undefined,
                      })}
                    >
                      <Line icon={KIND_LOOKS.function.icon}>{functionTitle(fn.name)}</Line>
                    </button>
                  ))}
                </div>
              ))
            }}
          </Loaded>
        </Group>
        {branches.length > 0 && (
          <Group title="Branches">
            {branches.map(({ kind, help }) => (
              <button key={kind} type="button" title={help} className={LINE} {...card({ kind })}>
                <Line icon={KIND_LOOKS[kind].icon}>{KIND_LOOKS[kind].word}</Line>
              </button>
            ))}
          </Group>
        )}
        {workflows.length > 0 && (
          <Group title="Workflows">
            {workflows.map((other) => (
              <button
                key={other.id}
                type="button"
                title={other.description}
                className={LINE}
                {...card({ kind: 'workflow', workflow: other })}
              >
                <Line icon={KIND_LOOKS.workflow.icon}>{ownedTitle(other.name, other)}</Line>
              </button>
            ))}
          </Group>
        )}
      </div>
      {isCustomizing && (
        <CustomInputDialog
          onAdd={(spec) => onAdd({ kind: 'input', spec })}
          onClose={() => setCustomizing(false)}
        />
      )}
    </section>
  )
}

function Group({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <>
      <h2 className="px-2 pt-3 pb-1.5 text-xs font-medium text-muted">{title}</h2>
      {children}
    </>
  )
}

function Line({ icon: Icon, children }: { icon: LucideIcon; children: string }): ReactNode {
  return (
    <>
      <Icon size={15} className="shrink-0 text-accent" />
      <span className="truncate">{children}</span>
    </>
  )
}
