import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { envFileOf } from '../src/cli/local-package'
import { readInputFile } from '../src/cli/run/input-file'
import { checkFile } from '../src/cli/workflow/files'
import { HomeKeeper } from '../src/engine/secrets/home-keeper'
import { Findings } from '../src/formats/mecapy/findings'
import { loadManifest } from '../src/formats/mecapy/load-package'
import { findTestCases } from '../src/formats/mecapy/test-cases/find-test-cases'
import { PackageFiles } from '../src/formats/package-files'
import { readReference } from '../src/formats/pixie/fixtures/reference'
import { readPyproject } from '../src/formats/pixie/pyproject'
import { readToolJson } from '../src/formats/pixie/tool-json'
import { parseManifest } from '../src/formats/toes/package-json'
import { readDocument } from '../src/importers/openapi/document'
import { readEnvFile } from '../src/model/env-file'
import { DEFAULT_LIMITS as limits } from '../src/model/limits'
import { Refusal } from '../src/model/refusal'
import { portOf } from '../src/model/types/parse-type.test-support'
import { graphFromYaml } from '../src/model/workflows/from-yaml'
import { resolver } from '../src/model/workflows/graphs.test-support'
import { readNeeds } from '../src/runtimes/python/needs'
import { readTable } from '../src/tables/read-table'
import { temporaryFolder } from './support/folders'

export interface FileKind {
  file: string
  /** The file's text, with these words in it. */
  write(words: string): string
  /** Reads it from a folder, as the product does. Gives the words, and throws what a user would be told. */
  read(folder: string, path: string): unknown
  /** Its words have no effect, so it is read even where they are garbled. What `read` then gives. */
  gives?: unknown
}

const refuse = (message: string) => {
  throw new Refusal('invalid', message)
}
const findings = { failures: 0, warn() {}, fail: (_check, _place, message) => refuse(message) }
const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`
const filesIn = (folder: string) => PackageFiles.of(folder, limits)
const env = (words: string) => `# Keys\nFIRST=1\nWORDS="${words}"\nLAST=2\n`
const inputs = (_folder: string, path: string) => readInputFile(path, [portOf('words', 'String')], limits)

async function reference(folder: string, output: string) {
  return readReference(await filesIn(folder), new Map([[output, 'number']]), {}, limits, findings)
}

export const FILE_KINDS: Record<string, FileKind> = {
  manifest: {
    file: 'mecapy.yml',
    write: (words) =>
      `version: "1"\npackage:\n  name: p\n  version: 1.0.0\n  description: ${words}\nfunctions:\n  f:\n    handler: m:f\n`,
    async read(folder) {
      const found = new Findings()
      const manifest = await loadManifest(await filesIn(folder), limits, found)
      return manifest ? manifest.metadata?.description : refuse(found.check('manifest_parses').message)
    },
  },
  'tool.json': {
    file: 'tool.json',
    write: (name) =>
      json({ id: 't', name, inputs: [], outputs: [{ key: 'total', type: 'number', label: 'Total' }] }),
    read(_, path) {
      const read = readToolJson(readFileSync(path), limits)
      return read.tool?.name ?? refuse(read.findings.map(({ message }) => message).join())
    },
  },
  'package.json': {
    file: 'package.json',
    write: (description) => json({ name: 'desk', description }),
    read(folder) {
      const read = parseManifest(folder, limits)
      return read.ok ? read.value.description : refuse(read.problems[0].message)
    },
  },
  pyproject: {
    file: 'pyproject.toml',
    write: (words) =>
      `[project]\ndescription = "${words}"\ndependencies = [\n  "fastapi",\n  "uvicorn",\n  "python-dotenv",\n]\n`,
    read(_, path) {
      const { project, problems } = readPyproject(readFileSync(path), limits)
      return project?.requirements ?? refuse(problems.join())
    },
    gives: ['fastapi', 'uvicorn', 'python-dotenv'],
  },
  requirements: {
    file: 'requirements.txt',
    write: (words) => `six==1.16.0\n# ${words}\nidna\n`,
    read: async (folder) => (await readNeeds(folder, true, limits)).requirements.match(/^[^#\n]+/gm),
    gives: ['six==1.16.0', 'idna'],
  },
  'test cases': {
    file: 'tests/cases.json',
    write: (name) => json({ test_cases: [{ name, inputs: { x: 1.5 }, expected_output: { y: 3 } }] }),
    async read(folder) {
      const tested = { specs: [], functions: [{ name: 'f' }], files: await filesIn(folder), limits }
      return (await findTestCases(tested, findings))[0]?.testCase.name
    },
  },
  fixture: {
    file: 'reference/fixture_a.json',
    write: (name) => json({ name, inputs: {}, expected_outputs: { total: 1.5 } }),
    read: async (folder) => (await reference(folder, 'total')).fixtures[0]?.name,
  },
  tolerances: {
    file: 'reference/tolerance.yaml',
    write: (words) => `overrides:\n  ${words}:\n    atol: 0.005\n`,
    read: async (folder) => [...(await reference(folder, WORDS)).tolerances.overrides.keys()][0],
  },
  ".env of a command's folder": {
    file: '.env',
    write: env,
    read: async (folder) => readEnvFile(await envFileOf(folder)).values.get('WORDS'),
  },
  '.env of a live folder': {
    file: '.env',
    write: env,
    read: async (folder) => (await new HomeKeeper(folder).read(null, { liveFolder: folder })).secrets.WORDS,
  },
  workflow: {
    file: 'chain.yml',
    write: (words) => `workflow: chain\nname: ${words}\ninputs:\n  x: Float\nnodes: {}\n`,
    async read(_, path) {
      const api = { post: (_route, { body }) => graphFromYaml(body.yaml, resolver) }
      return (await checkFile({ api: () => api }, path)).name
    },
  },
  'JSON inputs': {
    file: 'inputs.json',
    write: (words) => json({ words }),
    read: async (folder, path) => (await inputs(folder, path)).words,
  },
  'YAML inputs': {
    file: 'inputs.yml',
    write: (words) => `# Case 1\nwords: ${words}\n`,
    read: async (folder, path) => (await inputs(folder, path)).words,
  },
  table: {
    file: 'cases.csv',
    write: (words) => `x,words\n1,${words}\n2,plain\n`,
    async read(_, path) {
      const table = await readTable(Bun.file(path), { limits, isHeader: (text) => text === 'x' })
      return (await Array.fromAsync(table.rows())).flat()[0]?.cells[1]
    },
  },
  OpenAPI: {
    file: 'api.yaml',
    write: (words) => `openapi: 3.1.0\ninfo:\n  title: ${words}\npaths: {}\n`,
    read: (root, path) => readDocument({ kind: 'file', root, file: 'api.yaml', path }, limits).info.title,
  },
}

export const WORDS = 'Prüfung ±5 °C'

export async function readSaved(kind: FileKind, bytes: Uint8Array) {
  const folder = temporaryFolder({ [kind.file]: bytes })
  return kind.read(folder, join(folder, kind.file))
}
