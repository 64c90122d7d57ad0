import { useNavigate, useSearch } from '@tanstack/react-router'
import { Files } from 'lucide-react'
import type { ReactNode } from 'react'
import { FILE_KINDS } from '../../model/library/file-kinds'
import { counted } from '../../model/wording'
import { usePackages } from '../api/packages'
import { functionTitle } from '../ui/format'
import { Page } from '../ui/Page'
import { Pager, useServerPaging } from '../ui/Pager'
import { Empty, Loaded } from '../ui/states'
import { useFiles } from './api'
import { FileCard } from './FileCard'
import { FilterBar, FilterChoice } from './FilterBar'
import { type FileFilter, isNarrowed } from './filters'

export function FilesPage(): ReactNode {
  const filter = useSearch({ from: '/files' })
  const navigate = useNavigate()
  const packages = (usePackages().data ?? []).map((pkg) => pkg.reference)
  const page = useServerPaging(24, filter)
  const query = useFiles(filter, page.size, page.start)
  const narrow = (change: FileFilter): Promise<void> =>
    navigate({ to: '/files', search: { ...filter, ...change }, replace: 'q' in change })
  return (
    <Page title="Files" description="What jobs have made, newest first.">
      <FilterBar
        filter={filter}
        searchLabel="Search files"
        placeholder="Name, label, tag or kind"
        onChange={narrow}
        onClear={() => navigate({ to: '/files' })}
      >
        <FilterChoice
          label="Package"
          any="All packages"
          value={filter.package}
          options={packages}
          onChange={(name) => narrow({ package: name })}
        />
        <FilterChoice<string>
          label="Kind"
          any="Any kind"
          value={filter.type}
          options={FILE_KINDS}
          wordFor={functionTitle}
          onChange={(type) => narrow({ type })}
        />
      </FilterBar>
      <p role="status" className="sr-only">
        {query.data && counted(query.data.total, 'file')}
      </p>
      <Loaded query={query}>
        {({ files, total }) =>
          total === 0 ? (
            <Empty icon={Files} title="No files">
              {isNarrowed(filter)
                ? 'None matches these filters.'
                : 'The file outputs and artifacts of every job appear here.'}
            </Empty>
          ) : (
            <>
              <ul
                aria-label="Files"
                className="grid grid-cols-[repeat(auto-fill,minmax(10rem,1fr))] gap-3 sm:grid-cols-[repeat(auto-fill,minmax(14rem,1fr))]"
              >
                {files.map((file) => (
                  <FileCard key={file.uri} file={file} />
                ))}
              </ul>
              <Pager paging={{ ...page, total }} noun="files" />
            </>
          )
        }
      </Loaded>
    </Page>
  )
}
