import { Link } from '@tanstack/react-router'
import { BookOpen, ChevronRight } from 'lucide-react'
import { lazy, type ReactNode, Suspense } from 'react'
import type { PackageView, Readme } from '../../api/schemas/packages'
import { useVersionPart } from '../api/packages'
import { Facts } from '../ui/Facts'
import { functionTitle } from '../ui/format'
import { Panel } from '../ui/Panel'
import { Empty, Loaded, Loading } from '../ui/states'
import { Timestamp } from '../ui/Timestamp'

const Markdown = lazy(() => import('../ui/Markdown'))

/** `reference` is how the URL names the package, so that links stay on the same version. */
export function Overview({ pkg, reference }: { pkg: PackageView; reference: string }): ReactNode {
  const readme = useVersionPart<Readme>(pkg, 'readme')
  return (
    <div className="grid items-start gap-5 lg:grid-cols-[minmax(0,1fr)_20rem]">
      <div className="flex min-w-0 flex-col gap-5">
        <Panel title="Functions">
          <ul className="divide-y">
            {pkg.functions.map((fn) => (
              <li key={fn.name}>
                <Link
                  to="/packages/$pkg/functions/$fn"
                  params={{ pkg: reference, fn: fn.name }}
                  className="flex items-center gap-3 px-4 py-2.5 -outline-offset-2 hover:bg-sunken"
                >
                  <span className="min-w-0 flex-1">
                    <span className="block font-medium text-accent">{functionTitle(fn.name)}</span>
                    <span className="line-clamp-2 text-muted">{fn.description}</span>
                  </span>
                  <ChevronRight size={15} className="text-muted" />
                </Link>
              </li>
            ))}
          </ul>
        </Panel>
        <Panel title="README">
          <Loaded query={readme}>
            {({ markdown }) =>
              markdown ? (
                <div className="p-4">
                  <Suspense fallback={<Loading />}>
                    <Markdown>{markdown}</Markdown>
                  </Suspense>
                </div>
              ) : (
                <Empty icon={BookOpen} title="No README">
                  Add a README.md to the package to say what it assumes and where its formulas come from.
                </Empty>
              )
            }
          </Loaded>
        </Panel>
      </div>
      <Panel title="About">
        <Facts
          facts={{
            Version: pkg.version,
            Author: pkg.author,
            Licence: pkg.license,
            Tags: pkg.tags.join(', '),
            Format: pkg.format,
            Folder: pkg.live_folder,
            Updated: <Timestamp at={pkg.updated_at} />,
          }}
        />
      </Panel>
    </div>
  )
}
