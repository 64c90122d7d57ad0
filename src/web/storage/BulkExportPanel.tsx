import { type ReactNode, useState } from 'react'
import { Button } from '../ui/Button'
import { Panel } from '../ui/Panel'
import { Labelled } from './Labelled'
import { PackageChoice } from './PackageChoice'
import { useExport } from './use-export'

export function BulkExportPanel({ packages }: { packages: string[] }): ReactNode {
  const [starred, setStarred] = useState(true)
  const [tag, setTag] = useState('')
  const [pkg, setPackage] = useState('')
  const { destination, outcome, isBusy, start } = useExport()
  const filter = { ...(tag.trim() && { tag: tag.trim() }), ...(pkg && { package: pkg }) }
  return (
    <Panel title="Export many results">
      <form
        className="flex flex-col gap-3 p-4"
        onSubmit={(event) => {
          event.preventDefault()
          start({
            path: '/exports',
            query: { ...filter, starred: String(starred) },
            body: { ...filter, starred },
          })
        }}
      >
        <div className="flex flex-wrap gap-2">
          <PackageChoice packages={packages} value={pkg} onChange={setPackage} />
          <Labelled label="Tag" grow>
            <input className="control" value={tag} onChange={({ target }) => setTag(target.value)} />
          </Labelled>
        </div>
        <div className="flex flex-wrap items-center gap-2">
          <label className="mr-auto flex items-center gap-2">
            <input type="checkbox" checked={starred} onChange={({ target }) => setStarred(target.checked)} />
            Only starred
          </label>
          {destination}
          <Button type="submit" busy={isBusy} disabled={!starred && Object.keys(filter).length === 0}>
            Export as a zip
          </Button>
        </div>
        {outcome}
      </form>
    </Panel>
  )
}
