import type { ReactNode } from 'react'
import { useDocumentTitle } from './use-document-title'

interface PageProps {
  title: string
  /** For the browser's tab, where it differs from the heading. */
  documentTitle?: string
  /** Above the heading: where this page belongs. */
  context?: ReactNode
  description?: ReactNode
  actions?: ReactNode
  children: ReactNode
}

export function Page({
  title,
  documentTitle = title,
  context,
  description,
  actions,
  children,
}: PageProps): ReactNode {
  useDocumentTitle(documentTitle)

  return (
    <div className="mx-auto flex max-w-7xl flex-col gap-5 p-4 sm:px-8 sm:py-6">
      <header className="flex flex-wrap items-end justify-between gap-3">
        {context && (
          <div className="-mb-2 flex w-full flex-wrap items-center gap-2 text-muted">{context}</div>
        )}
        <div className="min-w-0 flex-1 basis-72">
          <h1 className="text-2xl font-semibold tracking-tight">{title}</h1>
          {description && <p className="mt-1 max-w-3xl text-muted">{description}</p>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </header>
      {children}
    </div>
  )
}
