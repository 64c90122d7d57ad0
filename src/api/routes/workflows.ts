import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import { type Inspection, inspect, soundOrRefuse } from '../../engine/workflows/inspect'
import type { Caller } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import { addFinding, emptyReport } from '../../model/workflows/report'
import { readJsonBody } from '../request'
import { type Route, route } from '../route'
import { flag, pageQuery, toWindow, visibilitySchema } from '../schemas/common'
import {
  createWorkflowSchema,
  graphReportSchema,
  saveVersionSchema,
  workflowListSchema,
  workflowLookupSchema,
  workflowRemovalSchema,
  workflowSchema,
  workflowVersionListSchema,
  workflowVersionSchema,
} from '../schemas/workflows'
import { versionSummary, versionView, workflowView } from '../views/workflows'

function inspectFor(engine: Engine, caller: Caller, graph: unknown, workflowId: string): Promise<Inspection> {
  const findWorkflow = (id: string): Promise<unknown> => engine.workflows.findVersion(id, caller)
  return inspect(engine, graph, workflowId, { caller, findWorkflow })
}

function archiveRoute(action: string, isArchived: boolean, summary: string): Route {
  return route({
    method: 'post',
    path: `/workflows/{wf}/${action}`,
    summary,
    reply: workflowSchema,
    async handle({ engine, params, caller }) {
      const { workflow } = await engine.workflows.find(params.wf, caller)
      return workflowView(engine, await engine.workflows.change(workflow, { isArchived }), caller)
    },
  })
}

export const workflowRoutes = [
  route({
    method: 'post',
    path: '/workflows',
    summary: 'Create a workflow, with no version yet',
    body: createWorkflowSchema,
    status: 201,
    reply: workflowSchema,
    async handle({ engine, body: { slug, name, description, owner }, caller, user }) {
      const wanted = {
        owner: owner ?? user,
        slug,
        name: name?.trim() || slug,
        description: description ?? '',
      }
      return workflowView(engine, await engine.workflows.create(wanted, caller), caller)
    },
  }),
  route({
    method: 'get',
    path: '/workflows',
    summary: 'List workflows, by slug',
    query: pageQuery.extend({ include_archived: flag }),
    reply: workflowListSchema,
    async handle({ engine, query, caller }) {
      const filter = { caller, ...toWindow(query), includeArchived: query.include_archived }
      const { workflows, total } = await engine.workflows.list(filter)
      return {
        workflows: await Promise.all(workflows.map((one) => workflowView(engine, one, caller))),
        total,
      }
    },
  }),
  route({
    method: 'get',
    path: '/workflows/{wf}',
    summary: 'A workflow',
    description: '`wf` is a slug or `owner/slug`, a workflow id, a version id or `slug@version`.',
    reply: workflowSchema,
    handle: async ({ engine, params, caller }) =>
      workflowView(engine, (await engine.workflows.find(params.wf, caller)).workflow, caller),
  }),
  route({
    method: 'delete',
    path: '/workflows/{wf}',
    summary: 'Delete a workflow, with all its versions and runs',
    description:
      'Its sweeps, schedules and starred runs go too. Refused while another workflow uses it, one of its runs is tracked, or a run or sweep has not ended.',
    reply: workflowRemovalSchema,
    async handle({ engine, params, caller }) {
      const found = await engine.workflows.find(params.wf, caller)
      const { runs } = await engine.workflows.remove(found, caller)
      return { slug: found.workflow.slug, versions: found.workflow.latestVersion, runs }
    },
  }),
  archiveRoute('archive', true, 'Hide a workflow from lists; it still runs'),
  archiveRoute('unarchive', false, 'List an archived workflow again'),
  route({
    method: 'patch',
    path: '/workflows/{wf}/visibility',
    summary: "Set a workflow's visibility",
    description: '409 when a function or a workflow that it uses is less visible.',
    body: z.object({ visibility: visibilitySchema }),
    reply: workflowSchema,
    async handle({ engine, params, body, caller }) {
      const { workflow } = await engine.workflows.find(params.wf, caller)
      return workflowView(
        engine,
        await engine.workflows.setVisibility(workflow, body.visibility, caller),
        caller,
      )
    },
  }),
  route({
    method: 'post',
    path: '/workflows/{wf}/validate',
    summary: 'Check a graph, and store nothing',
    description: 'The body is `{nodes, edges}`. The answer is a report, however wrong the graph is.',
    reply: graphReportSchema,
    async handle({ engine, params, caller, context }) {
      const { workflow } = await engine.workflows.find(params.wf, caller)
      let graph: unknown
      try {
        graph = await readJsonBody(context.req.raw, engine.settings.limits)
      } catch (error) {
        if (!(error instanceof Refusal) || error.kind !== 'invalid') throw error
        const report = emptyReport()
        addFinding(report, 'malformed', { reason: error.message })
        return report
      }
      return (await inspectFor(engine, caller, graph, workflow.id)).report
    },
  }),
  route({
    method: 'get',
    path: '/workflows/{wf}/report',
    summary: 'Check a saved version: the one that is named, or else the newest',
    reply: graphReportSchema,
    async handle({ engine, params, caller }) {
      const { workflow, version } = await engine.workflows.readVersion(params.wf, caller)
      return (await inspectFor(engine, caller, version.graph, workflow.id)).report
    },
  }),
  route({
    method: 'post',
    path: '/workflows/{wf}/versions',
    summary: 'Save a graph as the next version',
    description: 'A graph that is not valid is 409, with its report as `detail`.',
    body: saveVersionSchema,
    status: 201,
    reply: workflowVersionSchema,
    async handle({ engine, params, body: { base_version, ...graph }, caller, user }) {
      const { workflow } = await engine.workflows.find(params.wf, user)
      const sound = soundOrRefuse(await inspectFor(engine, caller, graph, workflow.id))
      return versionView(await engine.workflows.save(workflow, sound, user, base_version))
    },
  }),
  route({
    method: 'get',
    path: '/workflows/{wf}/versions',
    summary: "A workflow's versions, newest first",
    query: pageQuery,
    reply: workflowVersionListSchema,
    async handle({ engine, params, query, user }) {
      const { workflow } = await engine.workflows.find(params.wf, user)
      const versions = await engine.store.workflowVersions.list(workflow.id, toWindow(query))
      return {
        versions: versions.map((version) => versionSummary(workflow, version)),
        total: workflow.latestVersion,
      }
    },
  }),
  route({
    method: 'get',
    path: '/workflow-versions/{wf}',
    summary: 'A version with its graph: the one that is named, or else the newest',
    reply: workflowVersionSchema,
    handle: async ({ engine, params, user }) =>
      versionView(await engine.workflows.readVersion(params.wf, user)),
  }),
  route({
    method: 'get',
    path: '/registry/lookup/workflow',
    summary: "A workflow's id by its slug, or a version's id",
    query: z.object({ owner: z.string().optional(), slug: z.string(), version: z.string().optional() }),
    reply: workflowLookupSchema,
    async handle({ engine, query: { owner, slug, version }, user }) {
      if (slug.includes('@'))
        throw new Refusal('not_found', `No workflow is named ${quote(slug)}. Pass the version apart.`)
      const whole = owner ? `${owner}/${slug}` : slug
      const { workflow, pinned } = await engine.workflows.find(version ? `${whole}@${version}` : whole, user)
      return {
        workflow_id: (pinned ?? workflow).id,
        slug: workflow.slug,
        owner: workflow.owner,
        version: pinned?.version ?? (workflow.latestVersion || null),
      }
    },
  }),
]
