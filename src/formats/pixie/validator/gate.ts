import type { Check } from '../../../model/report'
import { listed } from '../../../model/wording'
import type { Subject } from './subject'

/** How Python and its usual clients say that another machine cannot be reached. */
const NO_NETWORK =
  /gaierror|name resolution|Name or service not known|nodename nor servname|Network is unreachable|No route to host|\b(Connect|URL|Proxy|APIConnection|NewConnection|LocalEntryNotFound)Error\b|\bConnectTimeout\b|Max retries exceeded/

export function unsetSecrets({ tool, target }: Subject): Subject['tool']['secrets'] {
  return tool.secrets.filter(
    ({ key }) => !Object.hasOwn(target.state.secrets, key) || !target.state.secrets[key],
  )
}

/**
 * Why a tool that failed to answer may be deployed all the same, as unchecked: it lacks something that this server
 * can be given afterwards. Null when the fault looks like its own.
 */
export function findExcuse(subject: Subject, failed: Check[], log: string): string | null {
  const said = [log, ...failed.flatMap(({ message, details }) => [message, details])].join('\n')
  const lacking = unsetSecrets(subject).filter(({ key, required }) => required || said.includes(key))
  const again = `run "toolcrib validate ${subject.tool.id}"`
  if (lacking.length > 0)
    return `Its answers are not checked. Set ${listed(
      lacking.map(({ key }) => key),
      'and',
    )}, then ${again}.`
  return NO_NETWORK.test(said)
    ? `Its answers are not checked. When it can reach the network, ${again}.`
    : null
}
