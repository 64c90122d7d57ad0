import type { UseQueryResult } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { ApiError } from '../../client/api-client'
import { messageOf } from '../../model/refusal'
import { askToSignIn, currentSession } from '../api/session'
import { Button } from './Button'
import { Notice } from './Notice'
import { Page } from './Page'

export function Loading({ label = 'Loading…' }: { label?: string }): ReactNode {
  return (
    <div role="status" className="flex items-center justify-center gap-2 p-10 text-muted">
      <LoaderCircle size={16} className="shrink-0 motion-safe:animate-spin" />
      {label}
    </div>
  )
}

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon
  title: string
  children?: ReactNode
}): ReactNode {
  return (
    <div className="flex flex-col items-center gap-1 px-6 py-10 text-center">
      <Icon size={22} strokeWidth={1.5} className="mb-1 text-muted" />
      <p className="font-medium">{title}</p>
      {children && <p className="max-w-sm text-muted">{children}</p>}
    </div>
  )
}

interface ErrorProps {
  error: unknown
  onRetry?: () => void
}

const statusOf = (error: unknown): number | null => (error instanceof ApiError ? error.status : null)

function SignInNotice({ children }: { children: ReactNode }): ReactNode {
  const action = (
    <Button small onClick={askToSignIn}>
      Sign in
    </Button>
  )
  return <Notice action={action}>{children}</Notice>
}

export function ErrorNotice({ error, onRetry }: ErrorProps): ReactNode {
  const message = messageOf(error)
  if (statusOf(error) === 401) return <SignInNotice>{message}</SignInNotice>
  if (statusOf(error) === 404 && currentSession()?.user === null) {
    return <SignInNotice>This does not exist, or is not public.</SignInNotice>
  }
  const problems = error instanceof ApiError ? error.detail.problems : []
  const more = problems.map((problem) => problem.message).filter((line) => !message.includes(line))
  return (
    <Notice
      tone="bad"
      action={
        onRetry && (
          <Button small onClick={onRetry}>
            Try again
          </Button>
        )
      }
    >
      {[message, ...more].join('\n')}
    </Notice>
  )
}

export function ErrorState(props: ErrorProps): ReactNode {
  return (
    <div className="p-4">
      <ErrorNotice {...props} />
    </div>
  )
}

interface LoadedProps<T> {
  query: UseQueryResult<T>
  children: (data: T) => ReactNode
}

/** Shows a query's data once there is some. A refresh that fails leaves it on the page. */
export function Loaded<T>({ query, children }: LoadedProps<T>): ReactNode {
  if (query.data !== undefined) return children(query.data)
  return query.error ? <ErrorState error={query.error} onRetry={() => query.refetch()} /> : <Loading />
}

/** `Loaded` for the query that a whole page rests on. */
export function LoadedPage<T>({ query, children }: LoadedProps<T>): ReactNode {
  if (query.data !== undefined || !query.error) return <Loaded query={query}>{children}</Loaded>
  const status = statusOf(query.error)
  return (
    <Page title={status === 404 ? 'Not found' : status === 401 ? 'Sign in' : 'This page did not load'}>
      <ErrorNotice error={query.error} onRetry={status === 404 ? undefined : () => query.refetch()} />
      <Link to="/" className="link w-fit">
        See all tools
      </Link>
    </Page>
  )
}
