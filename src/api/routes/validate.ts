import { z } from 'zod'
import type { Asker } from '../../engine/packages/examine'
import { type ValidateOptions, validateSource, validateVersion } from '../../engine/packages/validate'
import { type Report, summarise } from '../../model/report'
import { workOnPackage, workOnZip } from '../received-package'
import { route } from '../route'
import { flag, reportSchema } from '../schemas/common'

const validateQuery = z.object({
  summary: flag.describe('Give `counts`, and only the checks that warn or fail.'),
  no_save: flag.describe("Leave a deployed version's report as it is."),
  reference_only: flag.describe('Report only the known answers, or what kept them from running.'),
  fixture: z
    .string()
    .min(1)
    .optional()
    .describe('Run only this file of known answers: a path in the package.'),
  tag: z.string().min(1).optional().describe('Run only the fixtures with one of these tags, between commas.'),
  update_fixtures: flag.describe("Propose, in `fixture_updates`, files that hold today's answers."),
})

const LENT =
  '`fixture_text` lends a file of known answers that the package does not hold; `fixture` then only names it.'

async function validate(
  query: z.infer<typeof validateQuery>,
  lentFixture: string | undefined,
  asker: Asker,
  work: (options: ValidateOptions) => Promise<Report>,
): Promise<Report> {
  const scope = {
    referenceOnly: query.reference_only,
    fixture: query.fixture,
    tags: query.tag?.split(',').map((tag) => tag.trim()),
    updateFixtures: query.update_fixtures,
  }
  const report = await work({ ...asker, scope, lentFixture, save: !query.no_save })
  return query.summary ? summarise(report) : report
}

export const validateRoutes = [
  route({
    method: 'post',
    path: '/packages/validate',
    summary: 'Check a zip and run its known answers, storing nothing',
    description: LENT,
    query: validateQuery,
    multipart: [],
    reply: reportSchema,
    handle: (call) =>
      workOnZip(call, (source, asker, fields) =>
        validate(call.query, fields.get('fixture_text'), asker, (options) =>
          validateSource(call.engine, source, options),
        ),
      ),
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/validate',
    summary: 'Check a version again, and keep the new report',
    description: `The report of a part of the checks is never kept. ${LENT}`,
    query: validateQuery,
    body: z.object({ fixture_text: z.string().optional() }),
    reply: reportSchema,
    async handle(call) {
      const { engine, params, query, body, user } = call
      const { record, version } = await engine.registry.find(params.pkg, user)
      // Named by its id too, the version of a live folder has that folder's secrets.
      const live = engine.live.stateOf(record.id)
      const liveFolder = !version || version.id === live?.version?.id ? live?.folder : undefined
      return workOnPackage(call, (asker) =>
        validate(
          query,
          body.fixture_text,
          { ...asker, owner: record.owner, by: user, liveFolder },
          async (options) => {
            const report =
              version || !liveFolder
                ? await validateVersion(engine, await engine.registry.findVersion(params.pkg, user), options)
                : await validateSource(engine, { kind: 'folder', path: liveFolder }, options)
            // A live folder that is served must stop when it fails, and a broken one may have been mended from outside.
            const isServed = version !== null
            if (liveFolder && options.save && isServed === (report.overall === 'fail'))
              engine.live.reload(record.id)
            return report
          },
        ),
      )
    },
  }),
]
