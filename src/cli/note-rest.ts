import type { Session } from './session'

/** After a page of a list: says that it is empty, or how to get the next. */
export function noteRest(
  { terminal }: Session,
  noun: string,
  offset: number,
  shown: number,
  total: number,
): void {
  const next = offset + shown
  if (shown === 0)
    terminal.note(total === 0 ? `No ${noun}.` : `No ${noun} past --offset ${offset}: there are ${total}.`)
  else if (next < total) terminal.note(`${total - next} more: add --offset ${next}.`)
}
