import { issueLink } from '../../engine/accounts/links'
import { isTeamHome, openToTeam, requireSandbox, withStore } from '../../engine/accounts/team-home'
import { readTeamSettings } from '../../engine/accounts/team-settings'
import type { Engine } from '../../engine/engine'
import { readSettings, type Settings } from '../../engine/settings'
import { Refusal } from '../../model/refusal'
import type { Store } from '../../store/store'
import { appHostPattern } from '../apps/app-host'

/** Throws a `Refusal` when a team cannot be served safely. */
export async function teamServerSettings(): Promise<Settings> {
  const settings = { ...readSettings(), team: readTeamSettings() }
  const { publicUrl } = settings.team
  if (publicUrl && appHostPattern(settings.apps.domain).test(new URL(publicUrl).host)) {
    throw new Refusal(
      'invalid',
      `TOOLCRIB_PUBLIC_URL is ${publicUrl}, which is the address of an app. Give apps a domain of their own with TOOLCRIB_APP_DOMAIN.`,
    )
  }
  await requireSandbox(settings)
  return settings
}

/** A proxy that still points at the port would hand everyone's work to anyone. */
export async function refuseTeamHome({ home }: Settings, store: Store): Promise<void> {
  if (!(await isTeamHome(store))) return
  throw new Refusal(
    'conflict',
    `The home ${home} is a team's. Start it with --team. With --no-team it has no sign-in, and whoever reaches the port is an administrator.`,
  )
}

/** With a token, a command is that user's even while the team's server is down. With none, it is `local`'s. */
export async function commandSettings(token: string | undefined): Promise<Settings> {
  const settings = readSettings()
  if (!token || !(await withStore(settings, isTeamHome))) return settings
  return { ...settings, team: readTeamSettings() }
}

/** Before apps start. Gives the link that makes the first administrator, while there is none. */
export async function beginTeam(
  engine: Engine,
  url: string,
  onNotice: (text: string) => void,
): Promise<string | null> {
  const { accounts, settings, store, runtimes } = engine
  const notice = await openToTeam(accounts, store)
  if (notice) onNotice(notice)
  const publicUrl = settings.team?.publicUrl ?? url
  runtimes.app.accessFor = (packageId) => accounts.appTokens.variablesFor(packageId, url, publicUrl)
  if (await accounts.stores.users.hasAdministrator()) return null
  return issueLink(accounts, publicUrl)
}
