// What each route must answer, written from the manual and not from the server's table of rules.

/** Passes the rule: 2xx, or the status that the entry gives for a request that is incomplete on purpose. */
export const LET_IN = 'let in'

/** For a stranger, another user, a member of the owner's organisation, and the owner, when all is `internal`. */
export const AUDIENCES = {
  everyone: [LET_IN, LET_IN, LET_IN, LET_IN],
  signedIn: [401, LET_IN, LET_IN, LET_IN],
  browsers: [404, 404, LET_IN, LET_IN],
  runners: [401, 404, LET_IN, LET_IN],
  managers: [401, 404, 403, LET_IN],
  ownerAlone: [401, 404, 404, LET_IN],
  administrators: [401, 403, 403, 403],
  /** Seen as any package is, but it takes an administrator too. */
  managingAdministrators: [401, 404, 403, 403],
} as const

interface Request {
  /** `{job}` and the like are filled in. */
  query?: string
  body?: object
  gives?: number
}

export type Expectation = Request & { audience: keyof typeof AUDIENCES }

const routes = (audience: Expectation['audience'], entries: (string | [string, Request])[]) =>
  entries.map((entry): [string, Expectation] =>
    typeof entry === 'string' ? [entry, { audience }] : [entry[0], { audience, ...entry[1] }],
  )

const incomplete = (...names: string[]) => names.map((name): [string, Request] => [name, { gives: 422 }])
const under = (prefix: string, ...ends: string[]) => ends.map((end) => prefix + end)

const PLOTTED = { query: 'column=input:x&x=input:x&y=input:x&z=input:x' }

/** In the order of the walk: what the owner removes comes last. */
export const EXPECTED = new Map([
  ...routes('everyone', [
    ...under('GET ', '', '/health', '/display-settings', '/openapi.json', '/docs', '/types/catalog'),
    ...under('GET ', '/packages', '/workflows', '/apps'),
    ['GET /mcp', { gives: 405 }],
    ['GET /auth/oidc/callback', { gives: 302 }],
    'POST /auth/sign-out',
    ...incomplete(
      'POST /types/check-connection',
      'POST /auth/sign-in',
      'POST /auth/link',
      'POST /auth/welcome',
    ),
    ['POST /auth/oidc/start', { body: { next: 1 }, gives: 422 }],
  ]),
  ...routes('signedIn', [
    ...under(
      'GET ',
      '/auth/me',
      '/permissions',
      '/tokens',
      '/organizations',
      '/jobs',
      '/workflow-runs',
      '/sweeps',
    ),
    ...under('GET ', '/history', '/files', '/library', '/workspaces', '/schedules', '/cron'),
    ...under('GET ', '/apps/stream', '/events/stream'),
    ['POST /mcp', { body: { jsonrpc: '2.0', id: 1, method: 'ping' } }],
    ['POST /tokens', { body: { days: 0 }, gives: 422 }],
    ['POST /apps', { gives: 400 }],
    ...incomplete('POST /auth/password', 'POST /organizations', 'POST /workspaces', 'POST /schedules'),
    ...incomplete(...under('POST /packages/', 'from-zip', 'validate', 'share-plan', 'lint', 'edit-manifest')),
    ...incomplete('POST /imports/from-file', 'POST /workflows', 'POST /workflow-uploads'),
    ...incomplete(...under('POST /workflow-files/', 'check', 'import', 'runs')),
    ...incomplete('POST /sweeps', 'POST /sweeps/preview', 'POST /sweep-tables', 'POST /seeks'),
  ]),
  ...routes('administrators', [
    ...under('GET ', '/doctor', '/status', '/images', '/storage', '/storage/prune', '/backup', '/audit'),
    ...under('GET ', '/users', '/export-folders', '/packages/{pkg}/logs'),
    ...under('POST ', '/images/prune', '/storage/prune', '/restores', '/restores/{id}/apply'),
    ...under('POST ', '/users', '/users/{user_id}/reset', '/export-folders/{name}/send'),
    ...under('POST ', '/packages/from-git', '/imports/from-git', '/imports/from-command'),
    ...under('DELETE ', '/restores/{id}', '/export-folders/{name}'),
    'PUT /export-folders/{name}',
    'PATCH /users/{user_id}',
  ]),
  ...routes('managingAdministrators', ['POST /packages/{pkg}/versions/from-git']),
  ...routes('browsers', [
    ...under('GET /packages/{pkg}', '', '/versions', '/report', '/readme'),
    ...under('GET /workflows/{wf}', '', '/versions', '/export', '/report'),
    ...under('GET /apps/{name}', '', '/versions'),
    'GET /function-versions/{id}',
    'GET /workflow-versions/{wf}',
    ['GET /registry/lookup/package', { query: 'owner=owner&name={package}' }],
    ['GET /registry/lookup/workflow', { query: 'owner=owner&slug={workflow}' }],
  ]),
  ...routes('runners', [
    ['POST /packages/{pkg}/functions/{fn}/execute', { query: 'wait=60', body: { payload: { x: 1 } } }],
    ['POST /workflows/{wf}/runs', { query: 'wait=60', body: { inputs: { x: 1 } } }],
    ['GET /packages/{pkg}/functions/{fn}/suggestions/{port}', { query: `q=${'x'.repeat(1001)}`, gives: 422 }],
    ...incomplete('POST /packages/{pkg}/functions/{fn}/uploads'),
    'GET /organizations/{slug}',
  ]),
  ...routes('ownerAlone', [
    ...under('GET /jobs/{id}', '', '/result', '/logs', '/events', '/note', '/exports', '/exports/{path}'),
    ...under(
      'GET /jobs/{id}',
      '/files/{role}/{path}',
      '/thumbnails/{path}',
      '/test-case',
      '/test-case/download',
    ),
    'POST /jobs/{id}/cancel',
    ['POST /jobs/{id}/replay', { query: 'wait=60' }],
    ...under('GET /workflow-runs/{id}', '', '/plan', '/graph', '/events', '/note', '/files/{path}'),
    ...under('GET /workflow-runs/{id}', '/exports', '/exports/{path}'),
    ['GET /workflow-runs/{id}/jobs', { query: 'node=only' }],
    ...under('POST /workflow-runs/{id}', '/tick', '/cancel', '/qa-track', '/qa-untrack'),
    ['POST /workflow-runs/{id}/replay', { query: 'wait=60' }],
    ['POST /workflow-runs/{id}/resume', { gives: 409 }],
    ...under('GET /sweeps/{id}', '', '/events', '/rows', '/results'),
    ['GET /sweeps/{id}/extremes', PLOTTED],
    ['GET /sweeps/{id}/points', PLOTTED],
    ['GET /sweeps/{id}/heat-map', PLOTTED],
    'POST /sweeps/{id}/cancel',
    ['POST /sweeps/{id}/resume', { gives: 409 }],
    'GET /seeks/{id}',
    ['GET /compare', { query: 'a={job}&b={job}' }],
    ['GET /exports', { query: 'ids={job}' }],
    'GET /annotations/{id}',
    ['PATCH /annotations/{id}', { body: { label: 'Checked' } }],
    ...under('GET /schedules/{schedule}', '', '/history'),
    ...under('POST /schedules/{schedule}', '/pause', '/resume'),
    ['POST /schedules/{schedule}/run', { query: 'wait=60' }],
    'PATCH /workspaces/{name}',
    ...under('DELETE ', '/schedules/{schedule}', '/workspaces/{name}', '/tokens/{id}'),
  ]),
  ...routes('managers', [
    ...under('GET /packages/{pkg}', '/zip', '/share-plan', '/lint', '/secrets', '/settings', '/data'),
    ['GET /packages/{pkg}/fork', { query: 'name=copy' }],
    ['PUT /packages/{pkg}/secrets/{key}', { body: { value: 'hush' } }],
    'DELETE /packages/{pkg}/secrets/{key}',
    ['PUT /packages/{pkg}/settings', { body: { dependency_groups: [] } }],
    ['PATCH /packages/{pkg}/visibility', { body: { visibility: 'internal' } }],
    ...under('POST /packages/{pkg}', '/archive', '/unarchive', '/yank', '/unyank', '/validate'),
    ...incomplete(...under('POST /packages/{pkg}', '/versions/from-zip', '/rename', '/fork')),
    ['POST /packages/{pkg}/data', { query: 'unzip=perhaps', gives: 422 }],
    ...incomplete('DELETE /packages/{pkg}/data'),
    ['POST /workflows/{wf}/versions', { gives: 409 }],
    ...under('POST /workflows/{wf}', '/archive', '/unarchive', '/validate'),
    ['PATCH /workflows/{wf}/visibility', { body: { visibility: 'internal' } }],
    ...under('GET /apps/{name}', '/logs', '/logs/dates', '/logs/stream', '/env'),
    'POST /run/{app}/{job}',
    ...under('POST /apps/{name}', '/start', '/restart', '/stop'),
    ['POST /apps/{name}/env', { body: { key: 'KEY', value: '1' } }],
    'DELETE /apps/{name}/env/{key}',
    ...['POST /apps/{name}/rollback', ...under('POST /apps/{name}', '/rename', '/icon')]
      .concat(under('PUT /apps/{name}', '/rename', '/icon'))
      .map((name): [string, Request] => [name, { gives: 400 }]),
    ['PATCH /organizations/{slug}/members/{user_id}', { body: { role: 'user' } }],
    ...under('DELETE ', '/apps/{name}', '/workflows/{wf}', '/packages/{pkg}'),
    ...under('DELETE /organizations/{slug}', '/members/{user_id}', ''),
  ]),
])
