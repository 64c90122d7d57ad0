import type { PruneView, RestorePlan } from '../api/schemas/keeping'
import { formatBytes } from '../model/byte-size'
import { counted, listed } from '../model/wording'

/** What a prune deletes, a phrase for each kind. None when there is nothing. */
export function pruneEffects({ jobs, runs, sweeps, drafts, uploads, files, caches }: PruneView): string[] {
  const effects: [count: number, noun: string, bytes?: number][] = [
    [jobs, 'job'],
    [runs, 'workflow run'],
    [sweeps, 'sweep'],
    [drafts, 'unused draft'],
    [uploads, 'unused upload'],
    [files.count, 'stored file', files.bytes],
    [caches.count, 'unused cache', caches.bytes],
  ]
  return effects.flatMap(([count, noun, bytes]) =>
    count === 0 ? [] : `${counted(count, noun)}${bytes === undefined ? '' : ` (${formatBytes(bytes)})`}`,
  )
}

export function sparedText({ spared }: PruneView): string {
  if (spared === 0) return ''
  return `Spared: ${counted(spared, 'old result')} with a star, a label, a tag or tracking, or needed by kept work.`
}

function contents({ packages, workflows, jobs, runs }: RestorePlan['backup']): string {
  const counts = [counted(packages, 'package'), counted(workflows, 'workflow'), counted(jobs, 'job')]
  return listed([...counts, counted(runs, 'workflow run')], 'and')
}

function accountsEffect({ backup, current }: RestorePlan['users']): string | false {
  if (current === 0) return false
  return backup === 0
    ? `It has no accounts, so it deletes ${counted(current, 'user')}. The server then prints a link that makes an administrator.`
    : 'Users, passwords, tokens and sessions go back too: disable and revoke again what you have since.'
}

export function restoreEffects({
  backup,
  current,
  secrets,
  users,
  lost_packages: lost,
}: RestorePlan): string[] {
  return [
    `The backup has ${contents(backup)}.`,
    `It replaces all that is here now: ${contents(current)}.`,
    lost.length > 0 && `Not in the backup: ${listed(lost, 'and')}.`,
    current.unfinished > 0 && `It stops ${counted(current.unfinished, 'unfinished job')}.`,
    backup.unfinished > 0 &&
      `Its ${counted(backup.unfinished, 'unfinished job')} will carry on as after a crash.`,
    secrets
      ? 'Its secrets replace those set here.'
      : 'It holds no secrets. Those set here stay with their packages.',
    accountsEffect(users),
    "What it replaces is kept in the home's replaced/ folder.",
  ].filter((line) => line !== false)
}
