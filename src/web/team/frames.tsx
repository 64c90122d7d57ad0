import { Link } from '@tanstack/react-router'
import type { ComponentProps, ReactNode } from 'react'
import { useSession } from '../api/session'
import logo from '../logo.svg'
import { teamPages } from '../shell/destinations'
import { CodeBlock } from '../ui/CodeBlock'
import { scrollsByKeys } from '../ui/focus'
import { Notice } from '../ui/Notice'
import { Page } from '../ui/Page'
import { Pager, type Paging } from '../ui/Pager'
import { useDocumentTitle } from '../ui/use-document-title'

/** A page for someone who is not signed in yet. */
export function DoorPage({ title, children }: { title: string; children: ReactNode }): ReactNode {
  useDocumentTitle(title)
  return (
    <div className="mx-auto flex max-w-sm flex-col gap-5 px-4 pt-[12dvh] pb-8">
      <a href="/" className="flex items-center justify-center gap-2 text-lg font-semibold tracking-tight">
        <img src={logo} alt="" className="size-6" />
        Toolcrib
      </a>
      <div className="flex flex-col gap-3 rounded-lg border bg-surface p-5">
        <h1 className="text-base font-semibold">{title}</h1>
        {children}
      </div>
    </div>
  )
}

/** One of the pages about people, with links to the others. */
export function TeamPage({ children, ...page }: ComponentProps<typeof Page>): ReactNode {
  return (
    <Page {...page}>
      <nav aria-label="Team" className="flex gap-5 overflow-x-auto border-b empty:hidden">
        {teamPages(useSession()).map(({ title, link }) => (
          <Link
            key={title}
            {...link}
            className="border-b-2 border-transparent py-2 font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-[current=page]:border-accent aria-[current=page]:text-ink"
          >
            {title}
          </Link>
        ))}
      </nav>
      {children}
    </Page>
  )
}

interface TableProps {
  /** An empty one is for a row's buttons. */
  headings: string[]
  paging?: Paging
  noun?: string
  children: ReactNode
}

export function Table({ headings, paging, noun = 'rows', children }: TableProps): ReactNode {
  return (
    <>
      <div ref={scrollsByKeys} className="relative overflow-x-auto">
        <table className="data-table whitespace-nowrap">
          <thead>
            <tr>
              {headings.map((heading) => (
                <th key={heading}>{heading || <span className="sr-only">Actions</span>}</th>
              ))}
            </tr>
          </thead>
          <tbody>{children}</tbody>
        </table>
      </div>
      <div className="border-t px-4 py-1.5 empty:hidden">
        {paging && <Pager paging={paging} noun={noun} />}
      </div>
    </>
  )
}

export function ShownOnce({
  name,
  secret,
  children,
}: {
  name: string
  secret: string
  children: ReactNode
}): ReactNode {
  return (
    <div className="flex flex-col gap-2 border-t p-4">
      <Notice tone="good">{children}</Notice>
      <CodeBlock name={name}>{secret}</CodeBlock>
    </div>
  )
}
