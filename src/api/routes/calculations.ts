import { z } from 'zod'
import { type Calculation, findEnded } from '../../engine/calculations/calculation'
import { compareCalculations } from '../../engine/calculations/compare'
import { replayJob, replayRun } from '../../engine/calculations/replay'
import { writeTestCase } from '../../engine/calculations/test-case'
import type { Engine } from '../../engine/engine'
import { Refusal } from '../../model/refusal'
import { downloadReply } from '../replies'
import { type Route, route } from '../route'
import { type ComparisonView, comparisonSchema, replaySchema, testCaseSchema } from '../schemas/calculations'
import { flag } from '../schemas/common'
import { jobSchema, waitQuery } from '../schemas/jobs'
import { runSchema } from '../schemas/workflows'
import { jobView } from '../views/jobs'
import { runView } from '../views/workflow-runs'

const REPLAY =
  'With the inputs as they were typed and the same files, and never from the cache. A bare number keeps its physical meaning where the version has another unit. `/compare` shows what changed.'

const nameQuery = z.object({ name: z.string().max(200).optional().describe('Of the case and its file.') })

async function ended<Kind extends Calculation['kind']>(
  engine: Engine,
  kind: Kind,
  id: string,
): Promise<Calculation & { kind: Kind }> {
  const found = await findEnded(engine, id)
  if (found.kind === kind) return found as Calculation & { kind: Kind }
  throw new Refusal('not_found', `${id} is a ${found.kind}, not a ${kind}.`)
}

function noteRoute(kind: Calculation['kind'], path: `/${'jobs' | 'workflow-runs'}/{id}/note`): Route {
  return route({
    method: 'get',
    path,
    summary: `A ${kind}'s calculation note`,
    description: 'One HTML file with no script, set for A4, or Markdown.',
    query: z.object({ format: z.enum(['html', 'md']).default('html'), download: flag }),
    reply: ['text/html', 'text/markdown', 'application/octet-stream'],
    async handle({ engine, params, query: { format, download } }) {
      const of = await ended(engine, kind, params.id)
      const { NOTE_POLICY, writeNote } = await import('../../engine/notes/note')
      const note = await writeNote(engine, of, format)
      if (download) return downloadReply(new Blob([note]), `note-${of.record.id}.${format}`)
      return new Response(note, {
        headers: {
          'Content-Type': `text/${format === 'html' ? 'html' : 'markdown'}; charset=utf-8`,
          // `sandbox` gives the page an origin of its own. Printing counts as a modal.
          'Content-Security-Policy': `sandbox allow-modals; ${NOTE_POLICY}`,
          'X-Content-Type-Options': 'nosniff',
          'Cache-Control': 'no-store',
        },
      })
    },
  })
}

function sideOf({ kind, reference, record }: Calculation): ComparisonView['a'] {
  return { id: record.id, kind, reference, status: record.status, created_at: record.createdAt }
}

export const calculationRoutes = [
  noteRoute('job', '/jobs/{id}/note'),
  noteRoute('run', '/workflow-runs/{id}/note'),
  route({
    method: 'post',
    path: '/jobs/{id}/replay',
    summary: 'Run a job again',
    description: REPLAY,
    query: waitQuery,
    body: replaySchema,
    reply: jobSchema,
    async handle({ engine, user, params, query, body }) {
      const options = { ...body, owner: user, waitSeconds: query.wait }
      return jobView(engine, await replayJob(engine, await ended(engine, 'job', params.id), options))
    },
  }),
  route({
    method: 'post',
    path: '/workflow-runs/{id}/replay',
    summary: 'Run a workflow run again',
    description: REPLAY,
    query: waitQuery,
    body: replaySchema,
    reply: runSchema,
    async handle({ engine, user, params, query, body }) {
      const options = { ...body, owner: user, waitSeconds: query.wait }
      return runView(engine, await replayRun(engine, await ended(engine, 'run', params.id), options))
    },
  }),
  route({
    method: 'get',
    path: '/compare',
    summary: 'Compare two jobs or workflow runs',
    query: z.object({ a: z.string().describe('An id.'), b: z.string().describe('Another.') }),
    reply: comparisonSchema,
    async handle({ engine, query }) {
      const [a, b] = [await findEnded(engine, query.a), await findEnded(engine, query.b)]
      const { sameOutputs, ...sections } = compareCalculations(a, b)
      return { a: sideOf(a), b: sideOf(b), same_outputs: sameOutputs, ...sections }
    },
  }),
  route({
    method: 'get',
    path: '/jobs/{id}/test-case',
    summary: "A job as a test case, in its format's own form",
    query: nameQuery,
    reply: testCaseSchema,
    async handle({ engine, params, query }) {
      const { packageName, marker, files, notes } = await writeTestCase(
        engine,
        await findEnded(engine, params.id),
        query.name,
      )
      const encoded = files.map(async ({ path, content }) => ({
        path,
        base64: (await new Blob([content]).bytes()).toBase64(),
      }))
      return { package_name: packageName, marker, files: await Promise.all(encoded), notes }
    },
  }),
  route({
    method: 'get',
    path: '/jobs/{id}/test-case/download',
    summary: 'Download a job as a test case',
    description: 'One file, or with attached files a zip to unpack at the top of the package.',
    query: nameQuery,
    reply: 'application/octet-stream',
    async handle({ engine, params, query }) {
      const { slug, files } = await writeTestCase(engine, await findEnded(engine, params.id), query.name)
      const [only] = files
      if (only && files.length === 1) return downloadReply(new Blob([only.content]), only.path)
      const { BlobReader, BlobWriter, ZipWriter } = await import('@zip.js/zip.js/lib/zip-core-custom.js')
      const zip = new ZipWriter(new BlobWriter(), { useWebWorkers: false, level: 0 })
      for (const { path, content } of files)
        await zip.add(path, new BlobReader(new Blob([await new Response(content).bytes()])))
      return downloadReply(await zip.close(), `${slug}.zip`)
    },
  }),
]
