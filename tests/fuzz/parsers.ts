import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { read as readManifest } from '../../src/formats/mecapy/manifest/manifest.test-support'
import { readToleranceFile } from '../../src/formats/pixie/fixtures/tolerance-file'
import { readPyproject } from '../../src/formats/pixie/pyproject'
import { readToolJson } from '../../src/formats/pixie/tool-json'
import { readManifest as readAppManifest } from '../../src/formats/toes/package-json'
import { changeEnvFile, readEnvFile } from '../../src/model/env-file'
import { readJson, writeJson } from '../../src/model/json'
import { DEFAULT_LIMITS as limits } from '../../src/model/limits'
import { timingProblems } from '../../src/model/schedules/timing'
import { readGoal } from '../../src/model/seek/goal'
import { readRange } from '../../src/model/sweeps/ranges'
import { readTestJson } from '../../src/model/test-json'
import { readText } from '../../src/model/text'
import { formatType } from '../../src/model/types/format-type'
import { parseType } from '../../src/model/types/parse-type'
import { portOf } from '../../src/model/types/parse-type.test-support'
import { parseUnit } from '../../src/model/units/parse-unit'
import { readNumber } from '../../src/model/units/read-number'
import { readArguments } from '../../src/model/values/read-argument'
import { isRecord } from '../../src/model/values/value'
import { graphFromYaml } from '../../src/model/workflows/from-yaml'
import { declare, resolver } from '../../src/model/workflows/graphs.test-support'
import { unpackZip } from '../../src/sources/zip'
import { readTable } from '../../src/tables/read-table'
import { temporaryFolder } from '../support/folders'
import { SHEET_PARTS, WORKFLOW, zipOf } from './samples'

export interface Parser {
  /** Sound input, which is then spoilt. */
  samples: string[]
  /** May throw a `Refusal`, and nothing else. Throws too where what it read does not survive a round trip. */
  read(text: string): unknown
}

const example = (path: string) => readFileSync(join(import.meta.dir, '../../examples', path), 'utf8')
const length = portOf('d', 'Length')
const PORTS = [length, portOf('load', 'Torsor'), portOf('sizes', 'list[Length]'), portOf('ok', 'Boolean')]
const OUTPUTS = new Map([
  ['total', 'number'],
  ['rows', 'table'],
] as const)
const ignore = { fail() {}, warn() {} }
declare({ d: 'Length@mm', grade: 'String?' }, { stress: 'Stress' }, { name: 'fuzzed' })

function same(again: unknown, first: unknown) {
  if (!Bun.deepEquals(again, first))
    throw new Error(`${Bun.inspect(first)} came back as ${Bun.inspect(again)}`)
}

async function readRows(content: Blob) {
  const table = await readTable(content, { limits, isHeader: (text) => text === 'd' })
  return Array.fromAsync(table.rows())
}

async function unpack(zip: Uint8Array) {
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'a.zip'), zip)
  await unpackZip(join(folder, 'a.zip'), join(folder, 'out'), limits).finally(() =>
    rmSync(folder, { recursive: true }),
  )
}

// Bytes are spoilt as text, with a character for each.
const bytesOf = (text: string) => Buffer.from(text, 'latin1')
const asText = (bytes: Buffer) => bytes.toString('latin1')

export const PARSERS: Record<string, Parser> = {
  encodings: {
    samples: ['a: Prüfung # ±5\r\nb: \xc3\xbc\n', '\xff\xfea\0b\0'],
    read: (text) => readText(bytesOf(text)),
  },
  types: {
    samples: ['list[dict[String, Force3]]', 'File[csv, txt]', '{F: Force3, M: list[Moment]}'],
    read(text) {
      const type = parseType(text)
      if (type.ok) same(formatType(parseType(formatType(type.value)).value), formatType(type.value))
    },
  },
  units: { samples: ['kN·m/(mm^2 °C)', 'kg m² s⁻²', 'lbf/in**2'], read: parseUnit },
  numbers: {
    samples: ['-1 234.5e-3 mm', '1 1/2 in', '2,5×10^3 µm'],
    read(text) {
      const number = readNumber(text, length.type)
      if (number.ok) same(readNumber(`${writeJson(number.value).replaceAll('"', '')}`, length.type), number)
    },
  },
  arguments: {
    samples: ['sizes=[1 mm, "2 in", 3]', 'load={F: [1 kN, 0, 0], M: [0, 0, 0]}', 'load.F=[1, 2, 3]'],
    read(text) {
      const [path, ...value] = text.split('=')
      return readArguments([{ path, text: value.join('=') }], PORTS, {})
    },
  },
  JSON: {
    samples: ['{"a": [1.5e3, -0.0, 9007199254740993, "\\u00e9\\n"], "b": {"c": null}}'],
    read(text) {
      const json = readJson(text)
      if (json.ok) same(readJson(writeJson(json.value)), json)
    },
  },
  ranges: {
    samples: ['8 mm..0.5 in:9', '[8.8, 10.9 mm]', '1e-3..2:3'],
    read(text) {
      const axis = readRange(text, { keys: ['d'], port: length })
      return axis.ok && [axis.value.at(0), axis.value.at(axis.value.count - 1)]
    },
  },
  goals: { samples: ['d <= 12 mm', 'd = 3 mm ± 1 %', 'ok = true'], read: (text) => readGoal(text, PORTS) },
  cron: {
    samples: ['*/5 1-3,7 * jan mon-fri', '@daily'],
    read: (cron) => timingProblems({ cron, timeZone: 'Europe/Berlin' }, Date.UTC(2030, 0)),
  },
  '.env': {
    samples: ['# Keys\nexport A=1 # one\nB="two\\n\nlines"\nC=\'x\'\n'],
    read(text) {
      same(readEnvFile(changeEnvFile('', 'KEY', text)).values.get('KEY'), text)
      return readEnvFile(changeEnvFile(text, 'A', '2'))
    },
  },
  'mecapy.yml': {
    samples: [example('load-spectrum/mecapy.yml'), example('thick-cylinder/mecapy.yml')],
    read: (text) => readManifest(text),
  },
  'test cases': {
    samples: [example('beams/tests/circle.json')],
    read: (text) => readTestJson(text, limits),
  },
  'tool.json': {
    samples: [example('compound-interest/tool.json')],
    read: (text) => readToolJson(Buffer.from(text), limits),
  },
  'pyproject.toml': {
    samples: [example('compound-interest/pyproject.toml')],
    read: (text) => readPyproject(Buffer.from(text), limits),
  },
  tolerances: {
    samples: ['defaults:\n  number: {rtol: 1e-6}\noverrides:\n  rows:\n    compare: rows_unordered\n'],
    read: (text) => readToleranceFile(text, OUTPUTS, limits, () => ignore),
  },
  'package.json': {
    samples: ['{"name": "@a/Desk", "scripts": {"toes": "bun run dev", "dev": "A=1 bun --watch index.ts"}}'],
    read(text) {
      const json = readJson(text)
      return json.ok && isRecord(json.value) && readAppManifest(json.value)
    },
  },
  workflows: { samples: [WORKFLOW], read: (text) => graphFromYaml(text, resolver) },
  CSV: {
    samples: ['Loads\n\nd;"note"\n1,5;"a ""b""\nc"\n', 'sep=,\nd,x\n1,2\n'],
    read: (text) => readRows(new Blob([text])),
  },
  'XLSX parts': {
    samples: [Object.values(SHEET_PARTS).join('\f')],
    read(text) {
      const parts = text.split('\f')
      return readRows(new Blob([zipOf(Object.keys(SHEET_PARTS).map((name, at) => [name, parts[at] ?? '']))]))
    },
  },
  'XLSX bytes': {
    samples: [asText(zipOf(Object.entries(SHEET_PARTS)))],
    read: (text) => readRows(new Blob([bytesOf(text)])),
  },
  'zip names': {
    samples: ['top/mecapy.yml\ftop/a/b.py\ftop/a/\ftop/c'],
    read: (text) => unpack(zipOf(text.split('\f', 50).map((name) => [name.slice(0, 10_000), 'x']))),
  },
  'zip bytes': {
    samples: [asText(zipOf(Object.entries({ 'mecapy.yml': 'version: "1"', 'a/b.py': 'x = 1' })))],
    read: (text) => unpack(bytesOf(text)),
  },
}
