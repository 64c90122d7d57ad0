// biome-ignore-all lint/suspicious/noArrayIndexKey: turns are only added at the end

import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import { hasEnded } from '../../../model/job'
import { useJobStream } from '../../api/use-job-stream'
import { classes } from '../../ui/classes'
import Markdown from '../../ui/Markdown'
import { Notice } from '../../ui/Notice'
import { useFollowEnd } from '../../ui/use-follow-end'
import type { OpenJob } from '../use-tool-form'
import { replyIn, replyPort, type Turn, turnsSent } from './turns'

/** A job's turns, and its reply as it comes. Give it the job's id as its key. */
export function Conversation({ job, fn }: OpenJob): ReactNode {
  const { outputs, interruption } = useJobStream(job.id)
  const reply = replyIn(
    job.result ?? (hasEnded(job.status) ? job.partial_outputs : (outputs ?? job.partial_outputs)),
    fn.ports.outputs,
  )
  const isLive = !hasEnded(job.status)
  // Read as Markdown, the plain text 2*3*4 would show as 234.
  const isMarkdown = replyPort(fn.ports.outputs)?.widget?.kind === 'markdown'

  const following = useFollowEnd<HTMLDivElement>([reply, job.status, interruption])

  return (
    <div
      {...following}
      role="log"
      aria-label="Messages"
      aria-busy={isLive}
      className="flex h-full flex-col gap-3 overflow-y-auto p-4 -outline-offset-2"
    >
      {turnsSent(job).map((turn, index) => (
        <Message key={index} turn={turn} isMarkdown={isMarkdown} />
      ))}
      {reply !== '' && <Message turn={{ role: 'assistant', content: reply }} isMarkdown={isMarkdown} />}
      {isLive && reply === '' && (
        <p className="text-muted motion-safe:animate-pulse">
          {job.status === 'pending' ? 'Waiting for its turn…' : 'Working…'}
        </p>
      )}
      {interruption && <Notice tone="warn">Live updates have stopped. {interruption}</Notice>}
      {job.error && <Notice tone={job.status === 'cancelled' ? 'neutral' : 'bad'}>{job.error}</Notice>}
      {!isLive && (
        <Link to="/jobs/$id" params={{ id: job.id }} className="link w-fit text-xs">
          Details
        </Link>
      )}
    </div>
  )
}

function Message({ turn: { role, content }, isMarkdown }: { turn: Turn; isMarkdown: boolean }): ReactNode {
  const isOwn = role === 'user'
  return (
    <article
      aria-label={isOwn ? 'You' : role === 'assistant' ? 'Reply' : role}
      className={classes(
        'max-w-[85%] min-w-0 rounded-lg px-3 py-2 [&_.prose>:last-child]:mb-0!',
        isOwn ? 'self-end bg-accent/12' : 'self-start bg-sunken',
      )}
    >
      {isMarkdown && !isOwn ? (
        <Markdown>{content}</Markdown>
      ) : (
        <p className="whitespace-pre-wrap">{content}</p>
      )}
    </article>
  )
}
