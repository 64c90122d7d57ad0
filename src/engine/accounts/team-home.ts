import { LOCAL_CALLER } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { counted } from '../../model/wording'
import { probeSandbox } from '../../runtimes/sandbox'
import { openStore, type Store } from '../../store/store'
import type { Settings } from '../settings'
import type { Accounts } from './accounts'
import { ensureLocalUser } from './users'

const TEAM_MARK = 'team'

/** Opens the database alone, so that no job starts. */
export async function withStore<T>(settings: Settings, use: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStore({ ...settings, role: 'command' })
  try {
    return await use(store)
  } finally {
    await store.close()
  }
}

/** Whether it has ever been served with `--team`. */
export const isTeamHome = (store: Store): Promise<boolean> => store.marks.has(TEAM_MARK)

/** Without it, any user's function could read the database and everyone's secrets. */
export async function requireSandbox({ useSandbox }: Settings): Promise<void> {
  const sandbox = await probeSandbox(useSandbox)
  if (sandbox.available) return
  throw new Refusal(
    'conflict',
    `A team's jobs must run in the sandbox, but ${sandbox.reason}. "toolcrib doctor" says what this machine needs.`,
  )
}

/** Makes it a team's home. The first time, it gives what the operator should know of the data in it. */
export async function openToTeam(accounts: Accounts, store: Store): Promise<string | null> {
  await ensureLocalUser(accounts)
  if (await isTeamHome(store)) return null
  await store.marks.set(TEAM_MARK)
  await accounts.audit(LOCAL_CALLER, { action: 'server.first-team-start' })
  const packages = await store.database
    .selectFrom('packages')
    .select(['name', 'visibility'])
    .orderBy('name')
    .execute()
  if (packages.length === 0) return null
  const open = packages.filter(({ visibility }) => visibility === 'public').map(({ name }) => name)
  const kept = `What this home held, ${counted(packages.length, 'package')} and all history, still belongs to the user "local". Administrators see it all.`
  return open.length === 0 ? kept : `${kept} Anyone can browse those that are public: ${open.join(', ')}.`
}
