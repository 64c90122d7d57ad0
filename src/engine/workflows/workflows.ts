import { isNear, leastVisible, mayManage, onlyNamesake, splitOwner } from '../../model/access'
import { type Caller, LOCAL_CALLER, OWNER_NAME } from '../../model/caller'
import type { Visibility } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { excerpt, quote } from '../../model/wording'
import { SLUG } from '../../model/workflows/graph'
import { signatureOfWorkflow } from '../../model/workflows/plan'
import { workflowsUsing } from '../../store/access'
import { isId } from '../../store/schema'
import type { WorkflowVersion } from '../../store/workflows/versions'
import type { NewWorkflow, Workflow, WorkflowChange, WorkflowFilter } from '../../store/workflows/workflows'
import type { Who } from '../access/access'
import { WorkflowUses } from '../access/workflow-uses'
import type { SoundGraph } from './inspect'
import type { WorkflowContext } from './step'

const MOST_SUGGESTED_FROM = 1000
const UNPAGED = { limit: 2 ** 31 - 1, offset: 0 }

/** What a reference to a workflow leads to. */
export interface FoundWorkflow {
  workflow: Workflow
  /** Null unless the reference named a version. */
  pinned: WorkflowVersion | null
}

export interface SavedWorkflow {
  workflow: Workflow
  version: WorkflowVersion
}

/** Finds, saves and deletes workflows and their versions. */
export class Workflows {
  readonly uses: WorkflowUses

  constructor(private readonly context: WorkflowContext) {
    this.uses = new WorkflowUses(context.store)
  }

  async create(wanted: NewWorkflow, caller: Caller): Promise<Workflow> {
    const { registry, access, store } = this.context
    await registry.opened()
    await access.checkOwner(caller, wanted.owner)
    const workflow = await store.workflows.add({ ...wanted, creator: caller.user })
    if (workflow) return workflow
    const message = `A workflow with the slug "${wanted.slug}" exists already. Choose another.`
    throw new Refusal('conflict', message, { problems: [{ path: 'slug', message }] })
  }

  /** The owner's workflow of this slug, to be changed. It is made if need be. */
  async ensure(owner: string, slug: string, who: Who): Promise<Workflow> {
    const { access, store } = this.context
    const caller = await access.callerOf(who)
    await access.checkOwner(caller, owner)
    const workflow =
      (await store.workflows.add({ owner, creator: caller.user, slug, name: slug, description: '' })) ??
      (await this.find(`${owner}/${slug}`, LOCAL_CALLER)).workflow
    access.checkManages(caller, workflow, slug)
    return workflow
  }

  async list(filter: WorkflowFilter): Promise<{ workflows: Workflow[]; total: number }> {
    const { caller, limit, offset } = filter
    const { workflows } = this.context.store
    await this.context.registry.opened()
    if (caller.isAdmin) return workflows.list(filter)
    const seen: Workflow[] = []
    for (const workflow of (await workflows.list({ ...filter, ...UNPAGED })).workflows)
      if (await this.shows(caller, workflow)) seen.push(workflow)
    return { workflows: seen.slice(offset, offset + limit), total: seen.length }
  }

  /**
   * `reference` is a slug, `slug@version`, a workflow id or a version id. A slug may be `owner/slug`.
   * What `who` may not see does not exist.
   */
  async find(reference: string, who: Who): Promise<FoundWorkflow> {
    const { workflows, workflowVersions } = this.context.store
    const caller = await this.context.access.callerOf(who)
    await this.context.registry.opened()
    if (isId(reference)) {
      const pinned = (await workflowVersions.get(reference)) ?? null
      const workflow = await workflows.byId(pinned?.workflowId ?? reference)
      if (workflow && (await this.sees(caller, workflow)) && (await this.shows(caller, workflow, pinned?.id)))
        return { workflow, pinned }
    }
    const [, slug = '', number] = /^([^@]*)(?:@(.*))?$/s.exec(reference) ?? []
    const workflow = await this.named(slug, caller)
    if (!workflow) throw await this.unknown(slug, caller)
    if (number === undefined) return { workflow, pinned: null }
    const pinned = /^\d{1,9}$/.test(number)
      ? await workflowVersions.byNumber(workflow.id, Number(number))
      : undefined
    if (pinned && (await this.shows(caller, workflow, pinned.id))) return { workflow, pinned }
    const newest = workflow.latestVersion ? `The newest is ${workflow.latestVersion}.` : 'None is saved yet.'
    throw new Refusal('not_found', `${slug} has no version ${excerpt(number)}. ${newest}`)
  }

  /** The version that the reference names, or else the newest, to look at. */
  async readVersion(reference: string, who: Who): Promise<SavedWorkflow> {
    const { workflow, pinned } = await this.find(reference, who)
    const { latestVersionId: id, slug } = workflow
    const version = pinned ?? (id && (await this.context.store.workflowVersions.get(id)))
    if (version) return { workflow, version }
    throw new Refusal('not_found', `${slug} has no version yet. Save one in the editor, or import a file.`)
  }

  /** The same, to run. That takes the right to all it uses, which even its owner can lose. */
  async findVersion(reference: string, who: Who): Promise<SavedWorkflow> {
    const caller = await this.context.access.callerOf(who)
    const found = await this.readVersion(reference, caller)
    if (await this.uses.areAllSeen(found.version.id, caller)) return found
    throw new Refusal(
      'forbidden',
      `${found.workflow.slug} uses a function or a workflow that is no longer shared with you. Replace that node, or ask its owner.`,
    )
  }

  /** Of the workflows that `who` sees, those with a version that uses this package. */
  async slugsUsing(packageId: string, who: Who): Promise<string[]> {
    const ids = new Set(await workflowsUsing(this.context.store.database, packageId))
    const caller = await this.context.access.callerOf(who)
    const { workflows } = await this.list({ ...UNPAGED, caller, includeArchived: true })
    return workflows.flatMap(({ id, slug }) => (ids.has(id) ? slug : []))
  }

  async sees(caller: Caller, workflow: Workflow): Promise<boolean> {
    return (await this.context.access.sees(caller, 'workflows', workflow)) && this.shows(caller, workflow)
  }

  /** Whether one who sees the workflow's own row sees this version: its newest, by default. */
  async shows(caller: Caller, workflow: Workflow, versionId = workflow.latestVersionId): Promise<boolean> {
    if (mayManage(caller, workflow)) return true
    return (await this.uses.visibilityOf(workflow)) !== 'private' && this.uses.areAllSeen(versionId, caller)
  }

  /** With a `baseVersion`, it refuses to follow any other: someone else's work would be undone unseen. */
  async save(
    workflow: Workflow,
    sound: SoundGraph,
    user: string,
    baseVersion?: number | null,
  ): Promise<SavedWorkflow> {
    const { store, settings } = this.context
    const { id: workflowId, slug } = workflow
    const id = await store.workflowVersions.add({
      ...sound,
      workflowId,
      createdBy: user,
      sign(versionId, version) {
        if ((baseVersion ?? version - 1) !== version - 1) throw staleSave(slug, version - 1)
        return signatureOfWorkflow(
          sound.graph,
          sound.lookup,
          { workflowId, versionId, slug, version },
          settings.limits,
        )
      },
    })
    if (!id) throw new Refusal('not_found', `The workflow ${slug} has just been deleted.`)
    return this.readVersion(id, LOCAL_CALLER)
  }

  async change(workflow: Workflow, change: WorkflowChange): Promise<Workflow> {
    await this.context.store.workflows.update(workflow.id, change)
    return (await this.find(workflow.id, LOCAL_CALLER)).workflow
  }

  async setVisibility(workflow: Workflow, visibility: Visibility, caller: Caller): Promise<Workflow> {
    if (visibility === 'public' && workflow.visibility !== 'public')
      this.context.access.checkPublishes(caller, workflow.owner)
    const problems = (await this.uses.ofNewest(workflow))
      .filter((used) => leastVisible([used.visibility, visibility]) !== visibility)
      .map((used) => ({ path: 'visibility', message: `${used.owner}/${used.name} is ${used.visibility}.` }))
    if (problems.length === 0) return this.change(workflow, { visibility })
    const rule = `${workflow.slug} cannot be ${visibility}, as a workflow is never more visible than what it uses.`
    throw new Refusal('conflict', `${rule} ${problems[0]?.message} Change that first.`, { problems })
  }

  async remove({ workflow, pinned }: FoundWorkflow, caller: Caller): Promise<{ runs: number }> {
    const { id, slug } = workflow
    if (pinned)
      throw new Refusal('conflict', `A single version cannot be deleted. Delete all of ${slug} by its slug.`)
    await this.context.access.checkUnusedByOthers(caller, id, slug)
    return this.context.store.workflows.remove(workflow)
  }

  /** A bare slug means the caller's or their organisations' workflow, and failing that anyone's. */
  private async named(written: string, caller: Caller): Promise<Workflow | undefined> {
    const { owner, name: slug } = splitOwner(written)
    if (!SLUG.test(slug) || (owner !== undefined && !OWNER_NAME.test(owner))) return undefined
    const named = await this.context.store.workflows.bySlug(owner ?? caller.user ?? '', slug)
    if (owner !== undefined) return named && (await this.sees(caller, named)) ? named : undefined
    if (named && caller.organizations.size === 0) return named
    const { workflows: all } = await this.list({ ...UNPAGED, caller, slug, includeArchived: true })
    const near = all.filter((workflow) => isNear(caller, workflow.owner))
    return onlyNamesake(slug, near) ?? onlyNamesake(slug, all)
  }

  private async unknown(written: string, caller: Caller): Promise<Refusal> {
    const { owner = '', name: slug } = splitOwner(written)
    const filter = { caller, includeArchived: true, limit: MOST_SUGGESTED_FROM, offset: 0 }
    const { workflows } = await this.list(filter)
    const namesake = workflows.find((workflow) => workflow.slug === slug)
    if (namesake) {
      const advice = `The one of that name has the owner ${quote(namesake.owner)}.`
      return new Refusal('not_found', `${quote(owner)} has no workflow ${quote(slug)}. ${advice}`)
    }
    const offer = didYouMean(
      excerpt(slug),
      workflows.map((workflow) => workflow.slug),
    )
    return new Refusal(
      'not_found',
      `No workflow is named ${quote(written)}.${offer || ' "toolcrib workflow list" shows those that are saved.'}`,
    )
  }
}

function staleSave(slug: string, latest: number): Refusal {
  const message = `${slug} is at version ${latest}, which is not the one that you edited. Look at it first, or save on top of it.`
  return new Refusal('conflict', message, { extra: { latest_version: latest } })
}
