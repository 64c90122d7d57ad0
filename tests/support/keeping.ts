import { Database } from 'bun:sqlite'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import type { ApiClient } from '../../src/client/api-client'
import { pythonPackage } from './packages'
import { databaseVariablesFor } from './test-database'

const CODE = `
from pathlib import Path

def report(tag: str = "a"):
    Path("/tmp/mesh.txt").write_text("mesh " + tag)
    print("meshed")
    return {
        "bolts": [{"name": "=1+1", "force": -0.1 - 0.2}, {"name": "Größe", "force": 1e-7}],
        "curve": {"x": [0, 1, 2], "series": [{"name": "σ <max>", "y": [1, -4.5, 9]}]},
        "mesh": Path("/tmp/mesh.txt"),
    }
`

/** `report` gives a table, a chart and a file that holds its `tag`. */
export const reports = (name = 'reports') =>
  pythonPackage(name, CODE, {
    each: {
      inputs: { tag: { type: 'String', required: false } },
      outputs: {
        bolts: { type: 'list[{name: String, force: Force}]' },
        curve: {
          type: 'Object',
          widget: { type: 'chart_line', unit: 'MPa', x_label: 'Time (s)', default_export_format: 'svg' },
        },
        mesh: { type: 'File' },
      },
    },
  })

export const annotate = (api: ApiClient, id: string, body: object, file?: string) =>
  api.json('PATCH', `/annotations/${id}`, { body, query: { file } })

export const sweep = (api: ApiClient, target: object, input: string, range: string) =>
  api.post<{ id: string; status: string }>('/sweeps?wait=100', { body: { target, vary: [{ input, range }] } })

function queryPostgres(url: string, statement: string): Record<string, unknown>[] {
  const asJson = statement.replace(/^select .*/s, (rows) => `select json_agg(found) from (${rows}) found`)
  const printed = execFileSync('psql', ['-XqAt', '-c', asJson, url], { encoding: 'utf8' })
  return JSON.parse(printed.trim() || '[]')
}

export function query(home: string, statement: string): Record<string, unknown>[] {
  const url = databaseVariablesFor(home).TOOLCRIB_DATABASE_URL
  if (url) return queryPostgres(url, statement)
  using database = new Database(join(home, 'toolcrib.db'))
  database.run('pragma busy_timeout = 30000; pragma foreign_keys = on')
  return database.query(statement).all() as never
}

export const hasBlob = async (home: string, text: string) => {
  const sha256 = Bun.SHA256.hash(text, 'hex')
  // On PostgreSQL they are in a folder of that database.
  return [...new Bun.Glob(`**/${sha256}`).scanSync(join(home, 'blobs'))].length > 0
}

export async function upload(api: ApiClient, text: string) {
  const body = new FormData()
  body.set('var_name', 'table')
  body.set('file', new Blob([text]), 'table.csv')
  return (await api.post<{ upload_id: string }>('/packages/steps/functions/count/uploads', { body }))
    .upload_id
}
