import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { LEFT_OUT, MODES, type Tally } from './api-fuzz/plan'
import { installPeer } from './support/install-peer'
import { noneOf, type Outcome, type Row } from './support/table'

const PROJECT = join(import.meta.dir, '..')

/** No network but its own loopback, and nothing to write to but its own /tmp and `reports`. */
const confinedTo = (reports: string): string[] =>
  [
    ['--unshare-user', '--unshare-net', '--die-with-parent'],
    // As nobody, since PostgreSQL refuses to run as root.
    ['--uid', '65534', '--gid', '65534'],
    ['--ro-bind', '/', '/', '--dev', '/dev', '--tmpfs', '/tmp', '--tmpfs', '/run'],
    // A /proc of its own would be partly covered, and the jobs' sandbox could then not mount one.
    ['--bind', '/proc', '/proc'],
    ['--ro-bind', PROJECT, PROJECT, '--bind', reports, reports, '--setenv', 'TMPDIR', '/tmp'],
  ].flat()

/** FUZZ_RUNS, FUZZ_SEED and FUZZ_ONLY (a pattern for `METHOD /api/path`) choose the requests. */
export async function apiFuzz(): Promise<Outcome> {
  const python = installPeer('schemathesis', ['schemathesis==4.32.5'])
  const rows: Row[] = []
  const notes = [
    `Left out: ${LEFT_OUT.map(({ what }) => what).join('; ')}.`,
    'The bodies of event streams, and of the two replies that hold tuples, are not checked: see schemathesis.toml.',
  ]
  for (const [mode, label] of Object.entries(MODES)) {
    const reports = join(PROJECT, '.cache/bench/api-fuzz', mode)
    rmSync(reports, { recursive: true, force: true })
    mkdirSync(reports, { recursive: true })
    const session = [process.execPath, join(import.meta.dir, 'api-fuzz/session.ts'), mode, python, reports]
    execFileSync('bwrap', [...confinedTo(reports), ...session], { stdio: 'inherit' })
    const tally: Tally = JSON.parse(readFileSync(join(reports, 'tally.json'), 'utf8'))
    rows.push(
      { label: `${label}: operations`, unit: '', figures: [tally.operations] },
      { label: `${label}: operations that also succeeded`, unit: '', figures: [tally.succeeded] },
      { label: `${label}: requests`, unit: '', figures: [tally.requests] },
      noneOf(`${label}: failures`, tally.failures.length),
    )
    if (tally.failures.length > 0) notes.push(...tally.failures, `The requests are in ${reports}.`)
  }
  return { title: 'Schemathesis: no 5xx, and no status, content type or body off the schema', rows, notes }
}
