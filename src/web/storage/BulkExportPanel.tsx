import { type ReactNode, useState } from 'react'
import { Button } from '../ui/Button'
import { CheckField, GROW, TextField } from '../ui/fields'
import { Panel } from '../ui/Panel'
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
          <TextField label="Tag" layout={GROW} value={tag} onChange={setTag} />
        </div>
        <div className="flex flex-wrap items-center gap-2">
          <CheckField checked={starred} onChange={setStarred} className="mr-auto">
            Only starred
          </CheckField>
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
