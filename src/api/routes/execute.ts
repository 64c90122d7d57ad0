import { z } from 'zod'
import { Refusal } from '../../model/refusal'
import { checkInputs } from '../../model/values/check-inputs'
import { route } from '../route'
import { acceptedJobSchema, executeSchema, jobResultSchema, uploadSchema, waitQuery } from '../schemas/jobs'
import { receiveUpload } from '../uploads'
import { jobResult } from '../views/jobs'

export const executeRoutes = [
  route({
    method: 'post',
    path: '/packages/{pkg}/functions/{fn}/execute',
    summary: 'Start a job',
    description:
      'Gives the id at once, or with `wait` the job result: ended, or as it is when the time is up.',
    query: waitQuery,
    body: executeSchema,
    reply: z.union([jobResultSchema, acceptedJobSchema]),
    async handle({ engine, params, query, body, caller, user }) {
      const { version, fn } = await engine.registry.findFunction(params.pkg, params.fn, caller)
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
    async handle({ engine, params, caller, user, context }) {
      const { fn } = await engine.registry.findFunction(params.pkg, params.fn, caller)
      const asked = { ...fn, inputs: fn.inputs.map((input) => ({ ...input, required: false })) }
      return receiveUpload(engine, context.req.raw, user, (port, filename) => {
        const checked = checkInputs(asked, {}, { [port]: { filename } })
        if (!checked.ok) throw Refusal.ofProblems(checked.problems)
      })
    },
  }),
]
