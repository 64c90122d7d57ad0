import { Link } from '@tanstack/react-router'
import { Package, Upload } from 'lucide-react'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { useIsSignedIn } from '../access/permissions'
import { usePackages } from '../api/packages'
import { askToSignIn } from '../api/session'
import { JobTable } from '../jobs/JobTable'
import { PackageBadges } from '../packages/badges'
import { isSingleTool, packageTitle } from '../shell/categories'
import { PackageIcon } from '../shell/PackageIcon'
import { buttonClass } from '../ui/Button'
import { functionTitle } from '../ui/format'
import { Page } from '../ui/Page'
import { Pager, pageOf, usePaging } from '../ui/Pager'
import { Panel } from '../ui/Panel'
import { Empty, Loaded } from '../ui/states'
import { useWorkflows } from '../workflows/api'
import { WorkflowCards } from '../workflows/list/WorkflowCards'

export function HomePage(): ReactNode {
  const packages = usePackages()
  const isSignedIn = useIsSignedIn()
  return (
    <Page
      title="Tools"
      description="Engineering calculations, checked against known answers and versioned. Each has a form that understands units, an API and a history."
      actions={
        isSignedIn && (
          <Link to="/deploy" className={buttonClass()}>
            <Upload size={15} /> Deploy a package
          </Link>
        )
      }
    >
      <Loaded query={packages}>
        {(all) => <PackageCards packages={all.filter((pkg) => !pkg.is_archived)} />}
      </Loaded>
      <Workflows />
      {isSignedIn && (
        <Panel
          title="Recent jobs"
          aside={
            <Link to="/jobs" className="link text-xs">
              All jobs
            </Link>
          }
        >
          <JobTable filter={{}} pageSize={6} emptyHint="Open a tool and press Run." />
        </Panel>
      )}
    </Page>
  )
}

function Workflows(): ReactNode {
  const workflows = useWorkflows().data?.filter((workflow) => !workflow.is_archived)
  if (!workflows?.length) return null
  return (
    <>
      <div className="-mb-2 flex items-baseline justify-between">
        <h2 className="text-base font-semibold">Workflows</h2>
        <Link to="/workflows" className="link text-xs">
          All workflows
        </Link>
      </div>
      <WorkflowCards workflows={workflows} pageSize={6} heading="h3" />
    </>
  )
}

const CHIP = 'truncate rounded-md bg-accent/10 px-2.5 py-1 font-medium text-accent hover:bg-accent/20'

function PackageCards({ packages }: { packages: PackageView[] }): ReactNode {
  const paging = usePaging(packages.length, 12)
  const isSignedIn = useIsSignedIn()
  if (packages.length === 0) {
    return (
      <div className="rounded-lg border border-dashed border-edge">
        {isSignedIn ? (
          <Empty icon={Package} title="No tools yet">
            Make a package with <code>toolcrib new NAME</code>, then deploy its folder.
          </Empty>
        ) : (
          <Empty icon={Package} title="No public tools">
            <button type="button" className="link" onClick={askToSignIn}>
              Sign in
            </button>{' '}
            to see those of your team.
          </Empty>
        )}
      </div>
    )
  }
  return (
    <>
      <ul className="grid grid-cols-[repeat(auto-fill,minmax(17rem,1fr))] gap-4">
        {pageOf(packages, paging).map(([pkg]) => (
          <li key={pkg.id} className="flex flex-col gap-2 rounded-lg border bg-surface p-4">
            <h2 className="flex flex-wrap items-center gap-2">
              <PackageIcon icon={pkg.icon} size={16} />
              <Link
                to="/packages/$pkg"
                params={{ pkg: pkg.reference }}
                className="min-w-0 text-base font-semibold hover:underline"
              >
                {packageTitle(pkg)}
              </Link>
              <PackageBadges pkg={pkg} />
            </h2>
            <p className={`line-clamp-3 ${pkg.error ? 'text-bad' : 'text-muted'}`}>
              {pkg.error ?? pkg.description}
            </p>
            <div className="mt-auto flex flex-wrap gap-1.5 pt-1">
              {pkg.app && (
                <Link to="/apps/$name" params={{ name: pkg.app.name }} className={CHIP}>
                  Go to the app
                </Link>
              )}
              {pkg.functions.map((fn) => (
                <Link
                  key={fn.name}
                  to="/packages/$pkg/functions/$fn"
                  params={{ pkg: pkg.reference, fn: fn.name }}
                  className={CHIP}
                >
                  {isSingleTool(pkg) ? 'Open' : functionTitle(fn.name)}
                </Link>
              ))}
            </div>
          </li>
        ))}
      </ul>
      <Pager paging={paging} noun="packages" />
    </>
  )
}
