import { useMutation } from '@tanstack/react-query'
import { useNavigate, useParams } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { OrganizationView } from '../../api/schemas/accounts'
import { apiPath } from '../../client/api-client'
import { ROLES } from '../../model/caller'
import { api } from '../api/client'
import { useSession } from '../api/session'
import { Button } from '../ui/Button'
import { ConfirmDialog } from '../ui/ConfirmDialog'
import { Panel } from '../ui/Panel'
import { Select } from '../ui/Select'
import { ErrorState, LoadedPage } from '../ui/states'
import { useTeamChange, useTeamQuery } from './api'
import { Field, Form, type Typed } from './forms'
import { Table, TeamPage } from './frames'

const ROLE_OPTIONS = ROLES.map((role) => <option key={role}>{role}</option>)

export function OrganizationPage(): ReactNode {
  const { slug } = useParams({ from: '/organizations/$slug' })
  const query = useTeamQuery<OrganizationView>(apiPath`/organizations/${slug}`)
  return <LoadedPage query={query}>{(found) => <Organization key={slug} organization={found} />}</LoadedPage>
}

function Organization({ organization }: { organization: OrganizationView }): ReactNode {
  const { slug, display_name, members } = organization
  const session = useSession()
  const navigate = useNavigate()
  const mayManage = session?.is_admin || organization.role === 'admin'
  const pathOf = (user = ''): string => apiPath`/organizations/${slug}/members/${user.trim()}`
  const setRole = ({ username, role }: Typed): Promise<unknown> =>
    api.json('PATCH', pathOf(username), { body: { role } })
  const add = useTeamChange(setRole)
  const change = useTeamChange((typed: Typed) =>
    typed.role ? setRole(typed) : api.json('DELETE', pathOf(typed.username)),
  )
  const onSuccess = (): Promise<void> => navigate({ to: '/organizations' })
  const leave = useMutation({ mutationFn: () => api.json('DELETE', pathOf(session?.user ?? '')), onSuccess })
  const remove = useMutation({
    mutationFn: () => api.json('DELETE', apiPath`/organizations/${slug}`),
    onSuccess,
  })

  return (
    <TeamPage
      title={display_name}
      description={`Its members can use the internal packages and workflows of ${slug}. Its admins manage them all, and its members.`}
      actions={
        <>
          {organization.role && (
            <ConfirmDialog
              trigger={<Button>Leave</Button>}
              title={`Leave ${slug}?`}
              confirmLabel="Leave"
              action={leave}
            >
              Only one of its admins can add you again.
            </ConfirmDialog>
          )}
          {mayManage && (
            <ConfirmDialog
              trigger={<Button variant="danger">Delete</Button>}
              title={`Delete ${slug}?`}
              confirmLabel="Delete"
              action={remove}
            >
              It must own nothing. Its slug becomes free for anyone.
            </ConfirmDialog>
          )}
        </>
      }
    >
      <Panel title="Members">
        {change.error && <ErrorState error={change.error} />}
        <Table headings={['Name', 'Role', '']}>
          {members.map(({ username, role }) => (
            <tr key={username}>
              <td className="font-medium">{username}</td>
              <td>
                {mayManage ? (
                  <Select
                    aria-label={`Role of ${username}`}
                    value={role}
                    onChange={(event) => change.mutate({ username, role: event.target.value })}
                    className="w-28"
                  >
                    {ROLE_OPTIONS}
                  </Select>
                ) : (
                  role
                )}
              </td>
              <td className="text-right">
                {mayManage && username !== session?.user && (
                  <Button small aria-label={`Remove ${username}`} onClick={() => change.mutate({ username })}>
                    Remove
                  </Button>
                )}
              </td>
            </tr>
          ))}
        </Table>
      </Panel>
      {mayManage && (
        <Panel title="Add a member">
          <Form action={add} submitLabel="Add member" inRow>
            <Field label="User's name" name="username" maxLength={64} pattern="\s*[A-Za-z0-9].*" />
            <Select aria-label="Role" name="role" className="w-28">
              {ROLE_OPTIONS}
            </Select>
          </Form>
        </Panel>
      )}
    </TeamPage>
  )
}
