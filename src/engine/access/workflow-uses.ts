import { leastVisible, type Owned } from '../../model/access'
import { type Caller, LOCAL_CALLER } from '../../model/caller'
import type { Visibility } from '../../model/definition'
import type { Plan } from '../../model/workflows/plan-types'
import { type OwnedTable, visibleAmong } from '../../store/access'
import type { Store } from '../../store/store'
import type { Workflow } from '../../store/workflows/workflows'

const CACHED_VERSIONS = 10_000

/** The ids of all that a plan runs, at any depth. */
type Uses = Record<OwnedTable, string[]>

/** A workflow's version, by its id, or the plan of a file. */
type Runs = string | Plan

/** Judges a workflow by what it uses. Visibility is read anew each time, so a later change counts at once. */
export class WorkflowUses {
  private readonly byVersion = new Map<string, Uses>()

  constructor(private readonly store: Store) {}

  async areAllSeen(runs: Runs | null, caller: Caller): Promise<boolean> {
    if (runs === null || caller.isAdmin) return true
    const uses = await this.of(runs)
    return (await this.seenOf(uses, caller)).length === uses.packages.length + uses.workflows.length
  }

  /** The packages and workflows that its newest version uses. */
  async ofNewest({ latestVersionId }: Workflow): Promise<(Owned & { name: string })[]> {
    return latestVersionId ? this.seenOf(await this.of(latestVersionId), LOCAL_CALLER) : []
  }

  /** What was chosen for it, or less where something that it uses is less visible. */
  async visibilityOf(workflow: Workflow): Promise<Visibility> {
    if (workflow.visibility === 'private') return 'private'
    return leastVisible([workflow, ...(await this.ofNewest(workflow))].map(({ visibility }) => visibility))
  }

  private async seenOf(uses: Uses, caller: Caller): Promise<(Owned & { name: string })[]> {
    const { database } = this.store
    return [
      ...(await visibleAmong(database, 'packages', uses.packages, caller)),
      ...(await visibleAmong(database, 'workflows', uses.workflows, caller)),
    ]
  }

  private async of(runs: Runs): Promise<Uses> {
    if (typeof runs !== 'string') return this.ofPlan(runs)
    const known = this.byVersion.get(runs)
    if (known) return known
    const uses = await this.ofPlan((await this.store.workflowVersions.get(runs))?.plan)
    if (this.byVersion.size >= CACHED_VERSIONS) this.byVersion.clear()
    return this.byVersion.getOrInsert(runs, uses)
  }

  /** What is gone stays in under its version's id, which nobody sees. */
  private async ofPlan(top: Plan | undefined): Promise<Uses> {
    const { versions, workflowVersions } = this.store
    const [functions, workflows, packages] = [new Set<string>(), new Set<string>(), new Set<string>()]
    const plans = new Map([['', top]])
    for (const plan of plans.values()) {
      for (const node of plan?.nodes ?? []) {
        if (node.kind === 'function') functions.add(node.function_version_id)
        if (node.kind !== 'workflow') continue
        const nested = await workflowVersions.get(node.workflow_version_id)
        workflows.add(nested?.workflowId ?? node.workflow_version_id)
        plans.set(node.workflow_version_id, nested?.plan)
      }
    }
    for (const id of functions) {
      const row = await versions.functionById(id)
      packages.add((row && (await versions.get(row.version_id)))?.packageId ?? id)
    }
    return { packages: [...packages], workflows: [...workflows] }
  }
}
