import { z } from 'zod'
import { Refusal } from '../../model/refusal'
import { checkInputs } from '../../model/values/check-inputs'
import { extensionOf } from '../../model/values/file-name'
import { receiveFile } from '../multipart'
import { route } from '../route'
import { acceptedJobSchema, executeSchema, jobResultSchema, uploadSchema } from '../schemas/jobs'
import { jobResult } from '../views/jobs'

export const executeRoutes = [
  route({
    method: 'post',
    path: '/packages/{pkg}/functions/{fn}/execute',
    summary: 'Start a job',
    description:
      'Gives the id at once, or with `wait` the job result: ended, or as it is when the time is up.',
    query: z.object({ wait: z.coerce.number().min(0).optional().describe('Seconds to wait for the end.') }),
    body: executeSchema,
    reply: z.union([jobResultSchema, acceptedJobSchema]),
    async handle({ engine, params, query, body, user }) {
      const { version, fn } = await engine.registry.findFunction(params.pkg, params.fn, user)
      const request = {
        version,
        fn,
        owner: user,
        inputs: body.payload ?? {},
        uploads: body.file_inputs ?? {},
      }
      const job = await engine.jobs.submit(request, query.wait)
      return query.wait === undefined ? { job_id: job.id, status: job.status } : jobResult(engine, job)
    },
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/functions/{fn}/uploads',
    summary: 'Upload a file for a file input',
    description: 'The id goes in `file_inputs`, and can be used for any number of jobs.',
    multipart: ['var_name'],
    status: 201,
    reply: uploadSchema,
    async handle({ engine: { registry, store, settings }, params, user, context }) {
      const { fn } = await registry.findFunction(params.pkg, params.fn, user)
      const { saved, filename, fields } = await receiveFile(
        context.req.raw,
        settings.limits,
        'uploadBytes',
        (content) => store.blobs.put(content),
      )
      const port = fields.get('var_name')
      if (!port) {
        throw Refusal.ofProblems([
          { path: 'var_name', message: 'var_name is missing. It names the file input.' },
        ])
      }
      const asked = { ...fn, inputs: fn.inputs.map((input) => ({ ...input, required: false })) }
      const checked = checkInputs(asked, {}, { [port]: { filename } })
      if (!checked.ok) throw Refusal.ofProblems(checked.problems)
      const { uploadId } = await store.uploads.add(user, { ...saved, filename })
      return {
        upload_id: uploadId,
        var_name: port,
        filename,
        extension: extensionOf(filename),
        size_bytes: saved.size,
      }
    },
  }),
]
