import { Argument, type Command } from 'commander'
import type { AccessView } from '../../api/schemas/common'
import { apiPath } from '../../client/api-client'
import { VISIBILITIES } from '../../model/access'
import type { Visibility } from '../../model/definition'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

export const OWNER_OPTION = [
  '--owner <organization>',
  "on a team's server, whose it is to be; by default yours",
] as const

/** `toolcrib package visibility` and `toolcrib workflow visibility`. */
export function addVisibility(group: Command, session: Session, kind: 'packages' | 'workflows'): void {
  group
    .command('visibility')
    .description("show or set who sees it on a team's server")
    .argument('<name>', 'its name, or owner/name', reference)
    .addArgument(new Argument('[visibility]').choices(VISIBILITIES))
    .action(async (name: string, visibility: Visibility | undefined) => {
      const api = await session.api()
      const path = apiPath`/${kind}/${name}`
      const found = await (visibility
        ? api.json<AccessView>('PATCH', `${path}/visibility`, { body: { visibility } })
        : api.get<AccessView>(path))
      session.terminal.result(found, printableLine(`${found.reference} is ${found.visibility}.`))
    })
}
