import { EXIT, Failure } from './failure'
import type { Session } from './session'

/** Shows what is about to happen, and throws unless a person agrees. */
export async function confirm(
  { terminal }: Session,
  warning: string,
  question: string,
  declined: string,
): Promise<void> {
  const gap = warning.endsWith('\n') ? '' : ' '
  if (!process.stdin.isTTY) throw new Failure(EXIT.wrongCall, `${warning}${gap}Add --yes to go ahead.`)
  terminal.note(warning)
  if (!/^y(es)?$/i.test(await terminal.ask(`${question} [y/N] `))) throw new Failure(EXIT.failed, declined)
}
