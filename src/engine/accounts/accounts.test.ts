import { expect, test } from 'bun:test'
import fc from 'fast-check'
import { OWNER_NAME } from '../../model/caller'
import type { Refusal } from '../../model/refusal'
import { readSettings } from '../settings'
import { addressOf, noteAddress } from './addresses'
import { Cookies } from './cookies'
import { nameFrom } from './names'
import { readTeamSettings } from './team-settings'

test('all wrong settings are named at once', () => {
  const variables = {
    TOOLCRIB_PUBLIC_URL: 'https://example.com/tools',
    TOOLCRIB_SESSION_HOURS: '0',
    TOOLCRIB_OIDC_ISSUER: 'http://id.example.com',
  }
  const paths = Promise.try(() => readTeamSettings(variables)).catch(({ problems }: Refusal) =>
    problems.map(({ path }) => path),
  )
  expect(paths).resolves.toEqual([...Object.keys(variables), 'TOOLCRIB_OIDC_CLIENT_ID'])
  expect(readTeamSettings({ TOOLCRIB_PUBLIC_URL: ' HTTPS://Tools.example.com:443/ ' }).publicUrl).toBe(
    'https://tools.example.com',
  )
})

test.each([
  [0, '192.0.2.9', '192.0.2.1'],
  [1, '192.0.2.8, 192.0.2.9:4711', '192.0.2.9'],
  [2, '192.0.2.7,[2001:db8::1]:80, 192.0.2.9', '2001:db8::1'],
  [1, 'unknown', '192.0.2.1'],
])('behind %d proxies, %p comes from %s', (proxies, forwarded, address) => {
  const request = new Request('http://a.test', { headers: { 'X-Forwarded-For': forwarded } })
  noteAddress(request, '::ffff:192.0.2.1', proxies)
  expect(addressOf(request)).toBe(address)
})

test('over plain HTTP, a cookie that an app could have set counts for nothing', () => {
  const cookies = new Cookies({
    ...readSettings({ TOOLCRIB_APP_DOMAIN: 'apps.works.test' }),
    team: readTeamSettings({}),
  })
  const at = (host: string, Cookie: string) => new Request(`http://${host}:7860`, { headers: { Cookie } })
  expect(cookies.read(at('tools.other.test', 'a=b; toolcrib_session=1'), 'session')).toBe('1')
  expect(cookies.read(at('tools.other.test', 'toolcrib_session=1; toolcrib_session=2'), 'session')).toBeNull()
  const neighbour = at('tools.works.test', 'toolcrib_session=1')
  expect(cookies.read(neighbour, 'session')).toBeNull()
  expect(() => cookies.write(neighbour, 'session', '1', 60)).toThrow('Serve it over HTTPS')
})

test("whatever a provider calls someone makes a user's name", () => {
  expect(['Zoë Müller@example.com', 'app:desk', '李'].map(nameFrom)).toEqual([
    'zoe-muller',
    'app-desk',
    'user',
  ])
  const claims = fc.string({ unit: 'grapheme', maxLength: 200, size: 'max' })
  fc.assert(
    fc.property(claims, (claim) => OWNER_NAME.test(`${nameFrom(claim)}-99`)),
    { seed: 9 },
  )
})
