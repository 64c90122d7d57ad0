import { z } from 'zod'
import { refuseIfDataElsewhere } from '../../engine/jobs/kinds'
import { Refusal } from '../../model/refusal'
import { route } from '../route'

const suggestionsSchema = z.object({
  suggestions: z.array(z.object({ value: z.string(), label: z.string() })),
})

export const suggestionRoutes = [
  route({
    method: 'get',
    path: '/packages/{pkg}/functions/{fn}/suggestions/{port}',
    summary: 'Suggestions for an autocomplete input',
    query: z.object({ q: z.string().max(1000).optional().describe('What has been typed so far.') }),
    reply: suggestionsSchema,
    async handle({ engine: { registry, code, states, runtimes, store }, params, query, user }) {
      const { version, fn } = await registry.findFunction(params.pkg, params.fn, user)
      const port = fn.inputs.find(
        ({ name, widget }) => name === params.port && widget?.kind === 'autocomplete',
      )
      if (!port) throw new Refusal('not_found', `${fn.name} has no autocomplete input "${params.port}".`)
      if (version.definition.keepsData) refuseIfDataElsewhere(store.peers)
      const folder = await code.folderOf(version.checksum)
      const state = await states.ofVersion(version, folder)
      try {
        const target = { folder, definition: version.definition, fn, state }
        return { suggestions: await runtimes.suggest(target, port, query.q ?? '', user) }
      } catch (error) {
        throw error instanceof Refusal ? new Refusal(error.kind, state.masker.mask(error.message)) : error
      }
    },
  }),
]
