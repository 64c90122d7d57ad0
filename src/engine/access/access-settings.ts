import { ALL_HOST_REACHES, HOST_REACH_SETTING, HOST_REACHES, type HostReach } from '../../model/host-reach'
import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'

/** What users who are not administrators may deploy, although it reaches the host's network. */
export function readUsersMayDeploy(variables: Record<string, string | undefined>): HostReach[] {
  const words: string[] = variables[HOST_REACH_SETTING]?.toLowerCase().match(/[^\s,]+/g) ?? []
  const unknown = words.filter((word) => word !== 'all' && !Object.hasOwn(HOST_REACHES, word))
  if (unknown.length === 0)
    return ALL_HOST_REACHES.filter((reach) => words.includes(reach) || words.includes('all'))
  throw new Refusal(
    'invalid',
    `${HOST_REACH_SETTING} has ${listed(unknown.map(quote), 'and')}, but takes "all", or any of ${listed(ALL_HOST_REACHES, 'and')}.`,
  )
}
