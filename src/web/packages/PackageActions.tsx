import { useMutation } from '@tanstack/react-query'
import { useNavigate } from '@tanstack/react-router'
import { Archive, ArchiveRestore, Download, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { apiPath } from '../../client/api-client'
import { VisibilityPicker } from '../access/visibility'
import { api, queryClient } from '../api/client'
import { refreshPackages, versionReference } from '../api/packages'
import { Button, buttonClass } from '../ui/Button'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { ErrorNotice } from '../ui/states'

export function PackageActions({ pkg }: { pkg: PackageView }): ReactNode {
  const navigate = useNavigate()
  const toggleArchive = useMutation({
    mutationFn: () => api.post(apiPath`/packages/${pkg.id}/${pkg.is_archived ? 'unarchive' : 'archive'}`),
    onSuccess: refreshPackages,
  })
  const remove = useMutation({
    mutationFn: () => api.json('DELETE', apiPath`/packages/${pkg.id}`),
    async onSuccess() {
      await navigate({ to: '/' })
      // Its versions and jobs went with it, so nothing that was loaded can be trusted.
      queryClient.removeQueries({ type: 'inactive' })
      await Promise.all([refreshPackages(), queryClient.resetQueries({ queryKey: ['jobs'] })])
    },
  })
  return (
    <>
      {toggleArchive.error && <ErrorNotice error={toggleArchive.error} />}
      <VisibilityPicker kind="packages" of={pkg} onChanged={refreshPackages} />
      <a
        href={apiPath`/api/packages/${versionReference(pkg)}/zip`}
        download
        title="This version's files, without secrets and lasting data"
        className={buttonClass()}
      >
        <Download size={15} />
        Download zip
      </a>
      <Button
        icon={pkg.is_archived ? ArchiveRestore : Archive}
        busy={toggleArchive.isPending}
        onClick={() => toggleArchive.mutate()}
      >
        {pkg.is_archived ? 'Unarchive' : 'Archive'}
      </Button>
      <ConfirmDialog
        trigger={<Button icon={Trash2}>Remove</Button>}
        title={`Remove ${pkg.name}?`}
        confirmLabel="Remove for good"
        action={remove}
      >
        This deletes all its versions, and all its jobs with their results and files. It cannot be undone. To
        put it out of the way and keep them, archive it instead.
      </ConfirmDialog>
    </>
  )
}
