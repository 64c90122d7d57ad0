import { Link } from '@tanstack/react-router'
import { Users } from 'lucide-react'
import type { ReactNode } from 'react'
import type { OrganizationList } from '../../api/schemas/accounts'
import { api } from '../api/client'
import { Panel } from '../ui/Panel'
import { Empty, Loaded } from '../ui/states'
import { useTeamChange, useTeamList } from './api'
import { Field, Form, type Typed } from './forms'
import { Table, TeamPage } from './frames'

export function OrganizationsPage(): ReactNode {
  const { list, paging } = useTeamList<OrganizationList>('/organizations')
  const create = useTeamChange((body: Typed) => api.post('/organizations', { body }))
  return (
    <TeamPage title="Organisations">
      <Loaded query={list}>
        {({ organizations, total }) => (
          <>
            <Panel title="Organisations">
              {total === 0 ? (
                <Empty icon={Users} title="You belong to none">
                  An organisation owns packages and workflows, and its members share those that are internal.
                </Empty>
              ) : (
                <Table
                  headings={['Name', 'Slug', 'Members', 'Your role']}
                  paging={paging}
                  noun="organisations"
                >
                  {organizations.map(({ slug, display_name, members, role }) => (
                    <tr key={slug}>
                      <td className="max-w-80 truncate">
                        <Link to="/organizations/$slug" params={{ slug }} className="link font-medium">
                          {display_name}
                        </Link>
                      </td>
                      <td>
                        <code>{slug}</code>
                      </td>
                      <td>{members.length}</td>
                      <td>{role ?? <span className="text-muted">Not a member</span>}</td>
                    </tr>
                  ))}
                </Table>
              )}
            </Panel>
            <Panel title="New organisation">
              <Form action={create} submitLabel="Create" inRow>
                <Field label="Name" name="display_name" maxLength={200} placeholder="Structures group" />
                <Field label="Slug" name="slug" maxLength={64} placeholder="structures" />
              </Form>
            </Panel>
          </>
        )}
      </Loaded>
    </TeamPage>
  )
}
