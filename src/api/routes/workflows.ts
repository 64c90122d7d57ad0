import { z } from 'zod'
import { inspect, soundOrRefuse } from '../../engine/workflows/inspect'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import { addFinding, emptyReport } from '../../model/workflows/report'
import { readJsonBody } from '../request'
import { type Route, route } from '../route'
import { flag, pageQuery, toWindow } from '../schemas/common'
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

function archiveRoute(action: string, isArchived: boolean, summary: string): Route {
  return route({
    method: 'post',
    path: `/workflows/{wf}/${action}`,
    summary,
    reply: workflowSchema,
    async handle({ engine: { workflows }, params, user }) {
      const { workflow } = await workflows.find(params.wf, user)
      return workflowView(await workflows.change(workflow, { isArchived }))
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
    async handle({ engine, body: { slug, name, description }, user }) {
      const wanted = { owner: user, slug, name: name?.trim() || slug, description: description ?? '' }
      return workflowView(await engine.workflows.create(wanted))
    },
  }),
  route({
    method: 'get',
    path: '/workflows',
    summary: 'List workflows, by slug',
    query: pageQuery.extend({ include_archived: flag }),
    reply: workflowListSchema,
    async handle({ engine, query }) {
      const filter = { ...toWindow(query), includeArchived: query.include_archived }
      const { workflows, total } = await engine.workflows.list(filter)
      return { workflows: workflows.map(workflowView), total }
    },
  }),
  route({
    method: 'get',
    path: '/workflows/{wf}',
    summary: 'A workflow',
    description: '`wf` is a slug, a workflow id, a version id or `slug@version`.',
    reply: workflowSchema,
    handle: async ({ engine, params, user }) =>
      workflowView((await engine.workflows.find(params.wf, user)).workflow),
  }),
  route({
    method: 'delete',
    path: '/workflows/{wf}',
    summary: 'Delete a workflow, with all its versions and runs',
    description: 'Refused while another workflow uses it, or one of its runs is tracked or has not ended.',
    reply: workflowRemovalSchema,
    async handle({ engine, params, user }) {
      const found = await engine.workflows.find(params.wf, user)
      const { runs } = await engine.workflows.remove(found)
      return { slug: found.workflow.slug, versions: found.workflow.latestVersion, runs }
    },
  }),
  archiveRoute('archive', true, 'Hide a workflow from lists; it still runs'),
  archiveRoute('unarchive', false, 'List an archived workflow again'),
  route({
    method: 'post',
    path: '/workflows/{wf}/validate',
    summary: 'Check a graph, and store nothing',
    description: 'The body is `{nodes, edges}`. The answer is a report, however wrong the graph is.',
    reply: graphReportSchema,
    async handle({ engine, params, user, context }) {
      const { workflow } = await engine.workflows.find(params.wf, user)
      let graph: unknown
      try {
        graph = await readJsonBody(context.req.raw, engine.settings.limits)
      } catch (error) {
        if (!(error instanceof Refusal) || error.kind !== 'invalid') throw error
        const report = emptyReport()
        addFinding(report, 'malformed', { reason: error.message })
        return report
      }
      return (await inspect(engine, graph, workflow.id)).report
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
    async handle({ engine, params, body: { base_version, ...graph }, user }) {
      const { workflow } = await engine.workflows.find(params.wf, user)
      const sound = soundOrRefuse(await inspect(engine, graph, workflow.id))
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
      versionView(await engine.workflows.findVersion(params.wf, user)),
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
      const { workflow, pinned } = await engine.workflows.find(
        version ? `${slug}@${version}` : slug,
        owner ?? user,
      )
      return {
        workflow_id: (pinned ?? workflow).id,
        slug: workflow.slug,
        owner: workflow.owner,
        version: pinned?.version ?? (workflow.latestVersion || null),
      }
    },
  }),
]
