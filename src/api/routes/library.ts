import { z } from 'zod'
import type { Annotation } from '../../model/library/annotation'
import type { Annotatable } from '../../store/library/annotations'
import { route } from '../route'
import {
  type AnnotationView,
  annotationChangeSchema,
  annotationSchema,
  librarySchema,
  newWorkspaceSchema,
  workspaceChangeSchema,
  workspaceListSchema,
  workspaceSchema,
} from '../schemas/library'
import { libraryView, workspaceView, workspaceViews } from '../views/library'

const ANNOTATIONS = {
  path: '/annotations/{id}',
  description: '`id` is that of a job, workflow run or sweep, or the name or id of a package or workflow.',
  query: z.object({
    file: z.string().optional().describe("One of the job's files: its path, port or name."),
  }),
  reply: annotationSchema,
} as const

const annotationView = ({ kind, id, path }: Annotatable, annotation: Annotation): AnnotationView => ({
  kind,
  id,
  path: path ?? null,
  ...annotation,
})

export const libraryRoutes = [
  route({
    ...ANNOTATIONS,
    method: 'get',
    summary: 'The star, label and tags of a result, a file or a tool',
    async handle({ engine: { library }, params, query, user }) {
      const target = await library.find(params.id, query.file, user)
      return annotationView(target, await library.annotationOf(target, user))
    },
  }),
  route({
    ...ANNOTATIONS,
    method: 'patch',
    summary: 'Star, label or tag a result, a file or a tool',
    body: annotationChangeSchema,
    async handle({ engine: { library }, params, query, body, user }) {
      const target = await library.find(params.id, query.file, user)
      return annotationView(target, await library.annotate(target, body, user))
    },
  }),
  route({
    method: 'get',
    path: '/library',
    summary: 'Favourite, tagged and recent tools, workspaces, and the tags in use',
    reply: librarySchema,
    handle: ({ engine, caller }) => libraryView(engine, caller),
  }),
  route({
    method: 'get',
    path: '/workspaces',
    summary: 'List workspaces',
    reply: workspaceListSchema,
    handle: async ({ engine, caller }) => ({ workspaces: await workspaceViews(engine, caller) }),
  }),
  route({
    method: 'post',
    path: '/workspaces',
    summary: 'Create a workspace: a named group of tools',
    body: newWorkspaceSchema,
    status: 201,
    reply: workspaceSchema,
    handle: async ({ engine, body, caller, user }) =>
      workspaceView(engine, await engine.library.workspaces.create(body.name, body.tools, user), caller),
  }),
  route({
    method: 'patch',
    path: '/workspaces/{name}',
    summary: 'Rename a workspace, or add and remove tools',
    body: workspaceChangeSchema,
    reply: workspaceSchema,
    handle: async ({ engine, params, body, caller, user }) =>
      workspaceView(engine, await engine.library.workspaces.change(params.name, body, user), caller),
  }),
  route({
    method: 'delete',
    path: '/workspaces/{name}',
    summary: 'Delete a workspace. Its tools stay.',
    reply: workspaceSchema,
    handle: async ({ engine, params, caller, user }) =>
      workspaceView(engine, await engine.library.workspaces.remove(params.name, user), caller),
  }),
]
