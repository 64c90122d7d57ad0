import { readFileSync } from 'node:fs'
import { join, parse } from 'node:path'
import type { SecretSpec } from '../../model/definition'
import { recordOf } from '../../model/types/flatten-schema'
import { listed } from '../../model/wording'
import type { Draft } from '../draft'
import type { Importer } from '../importer'
import { ANNOTATION_NAMES, firstParagraph, Identifiers, moduleCode, pythonText } from '../wrapper-code'
import { readDocument, textOf } from './document'
import { chooseEndpoints, serverOf } from './endpoints'
import { checkAskedOutputs } from './reply'
import { tryEndpoint } from './try-endpoint'
import { type Wrapped, wrap } from './wrap'

/** A package with a required secret runs nothing without it, so only what every function needs is required. */
function secretsOf(all: Wrapped[]): SecretSpec[] {
  const each = all.map(({ credentials }) => credentials.flatMap(({ secrets }) => secrets))
  return [...new Map(each.flat().map((secret) => [secret.key, secret])).values()].map((secret) => ({
    ...secret,
    required: each.every((own) => own.some(({ key, required }) => key === secret.key && required)),
  }))
}

function notesOn({ endpoint, credentials, reply: { unpromised } }: Wrapped): string[] {
  const notes = credentials.flatMap(({ note }) => note ?? [])
  if (unpromised.length === 0) return notes
  const names = listed(unpromised, 'and')
  return [
    ...notes,
    `${endpoint.label} does not promise ${names}. A result has each that comes; --outputs makes one a port, which a workflow can use.`,
  ]
}

export const openApiImporter: Importer = {
  async convert(source, context) {
    const { entry, server, outputs = [] } = context.options
    const document = readDocument(source, context.limits)
    const names = new Identifiers(['web', ...ANNOTATION_NAMES])
    const servers = new Map<string, string>()
    const all = chooseEndpoints(document, entry).map((endpoint) => {
      const address = serverOf(document, endpoint, server, source.url)
      const constant = servers.get(address) ?? names.take('SERVER')
      servers.set(address, constant)
      return wrap(document, endpoint, names.take(endpoint.name), constant, outputs)
    })
    checkAskedOutputs(
      outputs,
      all.map(({ reply }) => reply),
    )

    const info = recordOf(document.info)
    const title = textOf(info.title) || parse(source.file).name
    const constants = [...servers].map(([address, constant]) => `${constant} = ${pythonText(address)}`)
    const head = ['import web', constants.join('\n')].join('\n\n')
    const draft: Draft = {
      name: title,
      description: firstParagraph(textOf(info.description)) || `Calls ${title}.`,
      functions: all.map(({ fn }) => fn),
      files: new Map([
        [
          'endpoints.py',
          moduleCode(
            `Calls ${title}.`,
            head,
            all.map(({ code }) => code),
          ),
        ],
        ['web.py', readFileSync(join(import.meta.dir, 'web.py'), 'utf8')],
      ]),
      secrets: secretsOf(all),
      network: true,
    }
    const notes = [`Each job sends its inputs to ${listed([...servers.keys()], 'or')}.`]
    for (const wrapped of all) notes.push(await tryEndpoint(draft, wrapped, context), ...notesOn(wrapped))
    return { ...draft, notes: [...new Set(notes)] }
  },
}
