import { annotate } from '../support/keeping'
import { call, deploy, refusalOf } from '../support/packages'
import { signInCookie, type TeamServer } from '../support/team'
import { rods } from './home-packages'

const CENTURY_SECONDS = 100 * 365 * 86_400

/** Makes a team's kinds of record. Gives a token of `member` that lasts, and the routes that it reads them by. */
export async function fillTeam(server: TeamServer<'member'>): Promise<{ token: string; routes: string[] }> {
  const { admin, member } = server.users
  await admin.api.post('/organizations', { body: { slug: 'works', display_name: 'The works' } })
  await admin.api.json('PATCH', '/organizations/works/members/member', { body: { role: 'user' } })
  const { id } = (await deploy(member.api, rods('2.0.0'), '/packages/from-zip?owner=works')).package
  await member.api.json('PATCH', `/packages/${id}/visibility`, { body: { visibility: 'internal' } })
  await annotate(member.api, id, { starred: true })
  const job = await call(member.api, `${id}/stress`, { force: 1, area: 4 })
  await signInCookie(server.url, 'member')
  await refusalOf(signInCookie(server.url, 'member', 'not the password'))
  const token = await server.withAccounts(async ({ users, credentials }) => {
    await users.create('guest', {}, JSON.stringify(['https://provider.test', '1']))
    return (await credentials.issue({ kind: 'token', user: 'member', seconds: CENTURY_SECONDS })).secret
  })
  const routes = ['/auth/me', '/organizations/works', '/packages', '/jobs', `/jobs/${job.job_id}`, '/library']
  return { token, routes }
}
