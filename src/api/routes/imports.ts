import { z } from 'zod'
import type { Engine } from '../../engine/engine'
import type { Importable } from '../../engine/imports/import-source'
import type { Asker } from '../../engine/packages/examine'
import type { ImportOptions } from '../../model/imports'
import { readJson } from '../../model/json'
import { Refusal } from '../../model/refusal'
import { gitSource, workOnPackage, workOnZip } from '../received-package'
import { parseOrRefuse } from '../request'
import { route } from '../route'
import { type ImportReply, importOptionsSchema, importReplySchema } from '../schemas/imports'
import { gitSourceSchema } from '../schemas/packages'

const OUTCOMES =
  'Nothing is stored. A source that cannot be converted is 422, with `detail.report` if it was the check that failed. So is one that needs a choice: `detail.question` then has `option`, `text`, `choices` and `multiple`, and the same call with that option answers it.'

const options = importOptionsSchema.default({})

async function convert(
  engine: Engine,
  source: Importable,
  chosen: ImportOptions,
  asker: Asker,
): Promise<ImportReply> {
  const { importSource } = await import('../../engine/imports/import-source')
  const { zip, ...imported } = await importSource(engine, source, chosen, asker)
  return { ...imported, zip: (await zip.bytes()).toBase64() }
}

function readOptions(text = '{}'): ImportOptions {
  const read = readJson(text)
  if (!read.ok) throw Refusal.ofProblems(read.problems.map(({ message }) => ({ path: 'options', message })))
  return parseOrRefuse(importOptionsSchema, read.value, 'options')
}

export const importRoutes = [
  route({
    method: 'post',
    path: '/imports/from-file',
    summary: 'Make a package of a script, notebook, workbook, API description or zip',
    description: `The field \`options\` holds \`ImportOptions\` as JSON, and \`url\` says where the file was found. ${OUTCOMES}`,
    multipart: [],
    reply: importReplySchema,
    handle: (call) =>
      workOnZip(call, async (upload, asker, fields) => {
        const isLoneFile = upload.kind === 'zip' && !/\.zip$/i.test(upload.filename)
        const source = isLoneFile ? ({ ...upload, kind: 'file', url: fields.get('url') } as const) : upload
        return convert(call.engine, source, readOptions(fields.get('options')), asker)
      }),
  }),
  route({
    method: 'post',
    path: '/imports/from-git',
    summary: 'Make a package of a git repository',
    description: OUTCOMES,
    body: gitSourceSchema.extend({ options }),
    reply: importReplySchema,
    handle(call) {
      const source = gitSource(call)
      return workOnPackage(call, (asker) => convert(call.engine, source, call.body.options, asker))
    },
  }),
  route({
    method: 'post',
    path: '/imports/from-command',
    summary: "Make a package of a program on the server's PATH",
    description: OUTCOMES,
    body: z.object({
      command: z.array(z.string().min(1)).min(1).describe('The program, and perhaps its subcommand.'),
      options,
    }),
    reply: importReplySchema,
    handle: (call) =>
      workOnPackage(call, (asker) =>
        convert(call.engine, { kind: 'command', command: call.body.command }, call.body.options, asker),
      ),
  }),
]
