// Top to bottom. A folder may import those in later rows, and not its neighbours in the same row.
const LAYERS = [
  ['cli', 'web'],
  ['client'],
  ['api'],
  ['engine'],
  ['importers'],
  ['formats'],
  ['runtimes'],
  ['store'],
  ['sources', 'tables'],
  ['model'],
]

const TESTS = '\\.test(-support)?\\.tsx?$'

// What the command line needs to start or find a server, and to send it a folder.
const CLI_MAY_IMPORT =
  '^src/(api/(server|worker|in-process|discovery|machine-tokens|mcp/stdio|monitoring/event-log)|engine/(keeping/database-commands|home|settings)|sources/(can-write|data-folder|data-zip|folder|zip|pack|git-url|templates))\\.ts$'

const inFolders = (folders) => `^src/(${folders.join('|')})/`

const forbid = (name, comment, from, to) => ({
  name,
  comment,
  severity: 'error',
  from: { pathNot: TESTS, ...from },
  to,
})

// The MCP server is served by the API, and is a client of it.
const MCP = '^src/api/mcp/'

const layerRules = LAYERS.flatMap((row, index) =>
  row.map((folder) =>
    forbid(
      `layer-${folder}`,
      'Imports point down the list of layers.',
      { path: inFolders([folder]), pathNot: [TESTS, MCP] },
      { path: '^src/', pathNot: inFolders([folder, ...LAYERS.slice(index + 1).flat()]) },
    ),
  ),
)

const SERVER_SIDE = inFolders(LAYERS.slice(2, -1).flat())

module.exports = {
  forbidden: [
    ...layerRules,
    forbid(
      'mcp-speaks-http',
      'The MCP server reaches the engine through the API, so that access rules hold for it.',
      { path: MCP },
      {
        path: '^src/',
        pathNot: [
          MCP,
          inFolders(['client', 'model']),
          '^src/sources/media-types',
          '^src/api/(schemas/|request\\.ts$)',
        ],
      },
    ),
    forbid(
      'unknown-layer',
      'Add the folder to LAYERS.',
      { path: '^src/', pathNot: [TESTS, inFolders(LAYERS.flat())] },
      {},
    ),
    forbid(
      'cli-speaks-http',
      'The command line reaches the server through the API.',
      { path: inFolders(['cli']) },
      { path: SERVER_SIDE, pathNot: ['^src/api/schemas/', CLI_MAY_IMPORT] },
    ),
    forbid(
      'web-speaks-http',
      'The dashboard and the shared client reach the server through the API.',
      { path: inFolders(['web', 'client']) },
      { path: SERVER_SIDE, pathNot: '^src/api/schemas/' },
    ),
    forbid(
      'schemas-as-types',
      'Clients take only types from the schemas, and so never load zod.',
      { path: inFolders(['cli', 'web', 'client']) },
      { path: '^src/api/schemas/', dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'model-does-no-io',
      'The model also runs in the browser.',
      { path: inFolders(['model']) },
      { dependencyTypes: ['core'] },
    ),
    forbid('launcher-stands-alone', 'The launcher runs on Node.', { path: '^bin/' }, { path: '^src/' }),
    forbid('no-cycles', 'Move what both need into a third file.', {}, { circular: true }),
    forbid(
      'no-tests-in-product',
      'Tests are not installed.',
      { pathNot: [TESTS, '^tests/'] },
      { path: ['^tests/', TESTS] },
    ),
    forbid(
      'only-dependencies',
      'An install holds only the "dependencies" of package.json.',
      {},
      { dependencyTypes: ['npm-dev', 'npm-no-pkg', 'npm-unknown'], dependencyTypesNot: ['type-only', 'npm'] },
    ),
    forbid('unresolved', 'No such file or package.', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    builtInModules: { add: ['bun', 'bun:ffi', 'bun:sqlite', 'bun:test'] },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
      mainFields: ['module', 'main'],
    },
    skipAnalysisNotInRules: true,
  },
}
