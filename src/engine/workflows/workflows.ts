import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { excerpt, quote } from '../../model/wording'
import { SLUG } from '../../model/workflows/graph'
import { signatureOfWorkflow } from '../../model/workflows/plan'
import { isId } from '../../store/schema'
import type { WorkflowVersion } from '../../store/workflows/versions'
import type { NewWorkflow, Workflow, WorkflowFilter } from '../../store/workflows/workflows'
import type { SoundGraph } from './inspect'
import type { WorkflowContext } from './step'

const MOST_SUGGESTED_FROM = 1000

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
  constructor(private readonly context: WorkflowContext) {}

  async create(wanted: NewWorkflow): Promise<Workflow> {
    await this.context.registry.opened()
    const workflow = await this.context.store.workflows.add(wanted)
    if (workflow) return workflow
    const message = `A workflow with the slug "${wanted.slug}" exists already. Choose another.`
    throw new Refusal('conflict', message, { problems: [{ path: 'slug', message }] })
  }

  async list(filter: WorkflowFilter): Promise<{ workflows: Workflow[]; total: number }> {
    await this.context.registry.opened()
    return this.context.store.workflows.list(filter)
  }

  /** `reference` is a slug, `slug@version`, a workflow id or a version id. */
  async find(reference: string, owner: string): Promise<FoundWorkflow> {
    const { workflows, workflowVersions } = this.context.store
    await this.context.registry.opened()
    if (isId(reference)) {
      const pinned = (await workflowVersions.get(reference)) ?? null
      const workflow = await workflows.byId(pinned?.workflowId ?? reference)
      if (workflow) return { workflow, pinned }
    }
    const [, slug = '', number] = /^([^@]*)(?:@(.*))?$/s.exec(reference) ?? []
    const workflow = SLUG.test(slug) ? await workflows.bySlug(owner, slug) : undefined
    if (!workflow) throw await this.unknown(slug, owner)
    if (number === undefined) return { workflow, pinned: null }
    const pinned = /^\d{1,9}$/.test(number)
      ? await workflowVersions.byNumber(workflow.id, Number(number))
      : undefined
    if (pinned) return { workflow, pinned }
    const newest = workflow.latestVersion ? `The newest is ${workflow.latestVersion}.` : 'None is saved yet.'
    throw new Refusal('not_found', `${slug} has no version ${excerpt(number)}. ${newest}`)
  }

  /** The version that the reference names, or else the newest. */
  async findVersion(reference: string, owner: string): Promise<SavedWorkflow> {
    const { workflow, pinned } = await this.find(reference, owner)
    const { latestVersionId: id, slug } = workflow
    const version = pinned ?? (id && (await this.context.store.workflowVersions.get(id)))
    if (version) return { workflow, version }
    throw new Refusal('not_found', `${slug} has no version yet. Save one in the editor, or import a file.`)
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
    return this.findVersion(id, user)
  }

  async change(
    workflow: Workflow,
    change: Partial<Pick<Workflow, 'name' | 'description' | 'isArchived'>>,
  ): Promise<Workflow> {
    await this.context.store.workflows.update(workflow.id, change)
    return (await this.find(workflow.id, workflow.owner)).workflow
  }

  remove({ workflow, pinned }: FoundWorkflow): Promise<{ runs: number }> {
    if (!pinned) return this.context.store.workflows.remove(workflow)
    throw new Refusal(
      'conflict',
      `A single version cannot be deleted. Delete all of ${workflow.slug} by its slug.`,
    )
  }

  private async unknown(slug: string, owner: string): Promise<Refusal> {
    const { workflows } = await this.list({ includeArchived: true, limit: MOST_SUGGESTED_FROM, offset: 0 })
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
      `No workflow is named ${quote(slug)}.${offer || ' "toolcrib workflow list" shows those that are saved.'}`,
    )
  }
}

function staleSave(slug: string, latest: number): Refusal {
  const message = `${slug} is at version ${latest}, which is not the one that you edited. Look at it first, or save on top of it.`
  return new Refusal('conflict', message, { extra: { latest_version: latest } })
}
