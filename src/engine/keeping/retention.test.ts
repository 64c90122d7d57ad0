import { expect, test } from 'bun:test'
import { temporaryFolder } from '../../../tests/support/folders'
import { newId } from '../../store/schema'
import { withStore } from '../accounts/team-home'
import { readTeamSettings } from '../accounts/team-settings'
import { readSettings } from '../settings'
import { trimAuditLog } from './retention'

test("the audit log keeps a year, or what is set, and only a team's server trims it", async () => {
  const local = readSettings({ TOOLCRIB_HOME: temporaryFolder() })
  await withStore(local, async (store) => {
    for (const days of [366, 364, 1]) {
      const created_at = new Date(Date.now() - days * 86_400_000).toISOString()
      const entry = { id: newId(), created_at, action: `${days} days ago`, outcome: 'done' } as const
      await store.database.insertInto('audit_entries').values(entry).execute()
    }
    const keptUnder = async (variables: Record<string, string> | null) => {
      await trimAuditLog({ settings: { ...local, team: variables && readTeamSettings(variables) }, store })
      const rows = await store.database
        .selectFrom('audit_entries')
        .select('action')
        .orderBy('created_at')
        .execute()
      return rows.map(({ action }) => Number.parseInt(action, 10))
    }
    expect(await keptUnder(null)).toEqual([366, 364, 1])
    expect(await keptUnder({ TOOLCRIB_AUDIT_DAYS: '0' })).toEqual([366, 364, 1])
    expect(await keptUnder({})).toEqual([364, 1])
    expect(await keptUnder({ TOOLCRIB_AUDIT_DAYS: '30' })).toEqual([1])
  })
})
