/** A job was not started, as the time that `Task.beforeStart` gave had passed: it may be another process's by now. */
export class TooLate extends Error {
  constructor() {
    super('The job was interrupted: its worker stood still as it started.')
  }
}

/** In milliseconds. Where `date` knows no %N, that is the last one of this second. */
const GATE = `now=$(date +%s%N)
if [ "$(printf %.13s "\${now%%[!0-9]*}999")" -le "$0" ]; then exec "$@"; fi
kill -ALRM $$; exit 1`

/**
 * The command, run only if `notAfter` has not passed. The new process reads the clock itself, as this one may stand
 * still between any check of its own and the spawn.
 */
export function unlessLate(argv: string[], notAfter: number | undefined): string[] {
  return notAfter === undefined ? argv : ['/bin/sh', '-c', GATE, String(notAfter), ...argv]
}

/** The end of a command from `unlessLate`. bubblewrap and the engines give their job's signal as an exit code. */
export async function exitedInTime(child: Bun.Subprocess): Promise<void> {
  await child.exited
  if (child.signalCode === 'SIGALRM') throw new TooLate()
}
