import { z } from 'zod'
import { soundOrRefuse } from '../../engine/workflows/inspect'
import { unsavedSource } from '../../engine/workflows/runs'
import { exportFile, importFile, inspectFile } from '../../engine/workflows/workflow-files'
import { route } from '../route'
import { ownerField } from '../schemas/common'
import { waitQuery } from '../schemas/jobs'
import {
  checkedFileSchema,
  importReplySchema,
  runSchema,
  startFileRunSchema,
  workflowFileSchema,
} from '../schemas/workflows'
import { runView } from '../views/workflow-runs'
import { versionView, workflowView } from '../views/workflows'

export const workflowFileRoutes = [
  route({
    method: 'get',
    path: '/workflows/{wf}/export',
    summary: 'A version as a YAML file',
    query: z.object({ positions: z.stringbool().default(true) }),
    reply: workflowFileSchema,
    async handle({ engine, params, query, user }) {
      return {
        yaml: await exportFile(engine, await engine.workflows.readVersion(params.wf, user), query.positions),
      }
    },
  }),
  route({
    method: 'post',
    path: '/workflow-files/check',
    summary: 'Read and check a YAML file, and store nothing',
    body: workflowFileSchema,
    reply: checkedFileSchema,
    async handle({ engine, body, user }) {
      const { sound, ...file } = await inspectFile(engine, body.yaml, user)
      return { ...file, inputs: sound?.plan.inputs ?? [] }
    },
  }),
  route({
    method: 'post',
    path: '/workflow-files/import',
    summary: 'Save a YAML file as the next version of the workflow that it names',
    description: 'A file that is not valid is 409, with its report as `detail`.',
    body: workflowFileSchema.extend({ owner: ownerField }),
    reply: importReplySchema,
    async handle({ engine, body, caller, user }) {
      const imported = await importFile(engine, body.yaml, user, body.owner)
      return {
        ...imported,
        workflow: await workflowView(engine, imported.workflow, caller),
        version: versionView(imported),
      }
    },
  }),
  route({
    method: 'post',
    path: '/workflow-files/runs',
    summary: 'Run a YAML file, without saving it as a workflow',
    query: waitQuery,
    body: startFileRunSchema,
    status: 201,
    reply: runSchema,
    async handle({ engine, query, body, user }) {
      const file = await inspectFile(engine, body.yaml, user)
      const source = unsavedSource(file.slug ?? '', soundOrRefuse(file))
      const given = { inputs: body.inputs ?? {}, uploads: body.file_inputs ?? {} }
      return runView(engine, await engine.runs.submit(source, user, given, query.wait))
    },
  }),
]
